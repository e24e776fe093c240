// Aligns the rows, or the columns, of two versions without changing their order. Lines that match-lines.ts pairs
// are anchors, and those between anchors are paired by position. The way in is `alignLines`.
import { type AlignedRun, endOf, indexFrom, joinAligned, segmentsOf } from "../runs.ts";
import { haveSameKey, type Line } from "./lines.ts";
import { MATCHERS, sharedTokens } from "./match-lines.ts";

/** A detour is a deletion and an insertion that cancel out. Its end is sought so many runs ahead. */
const LONGEST_DETOUR = 8;

interface Anchor extends AlignedRun {
  readonly before: number;
  readonly after: number;
}

type Versions = readonly [before: readonly Line[], after: readonly Line[]];

/** Runs that cover both versions in order, from position 1 to the last line. */
export function alignLines(before: readonly Line[], after: readonly Line[]): AlignedRun[] {
  const versions: Versions = [before, after];
  const origin: Anchor = { before: 1, after: 1, count: 0 };
  const end: Anchor = { before: endOf(before.at(-1)), after: endOf(after.at(-1)), count: 0 };
  const hasContent = ({ size }: Line): boolean => size > 0;
  const anchors = joinAligned(
    findAnchors(before.filter(hasContent), after.filter(hasContent), 0),
  ) as Anchor[];

  const unjoined = [...anchors, end].flatMap((anchor, index) => [
    ...bridge(anchors[index - 1] ?? origin, anchor, versions),
    anchor,
  ]);
  const found = straighten(joinAligned(unjoined), versions);
  const inPlace = joinAligned(splitGap(origin, end, Math.min(end.before, end.after) - 1));
  const cost = costOf(found, versions);
  // Each line that differs costs something, and counting them is quick.
  const differing = segmentsOf(inPlace, before, after, haveSameKey).filter(
    (pair) => pair.before || pair.after,
  );
  const couldBeCheaper = differing.length <= cost;
  return couldBeCheaper && costOf(inPlace, versions) <= cost ? inPlace : found;
}

function findAnchors(before: readonly Line[], after: readonly Line[], stage: number): Anchor[] {
  const matcher = MATCHERS[stage];
  if (!matcher || before.length === 0 || after.length === 0) return [];
  const matches = matcher(before, after);
  const anchors: Anchor[] = [];
  let [beforeStart, afterStart] = [0, 0];
  for (let beforeEnd = 0; beforeEnd <= before.length; beforeEnd++) {
    const afterEnd = matches[beforeEnd] ?? after.length;
    if (afterEnd < 0) continue;
    if (beforeEnd > beforeStart && afterEnd > afterStart) {
      const [olds, news] = [before.slice(beforeStart, beforeEnd), after.slice(afterStart, afterEnd)];
      for (const anchor of findAnchors(olds, news, stage + 1)) anchors.push(anchor);
    }
    const left = before[beforeEnd];
    const right = after[afterEnd];
    if (left && right)
      anchors.push({ before: left.start, after: right.start, count: Math.min(left.count, right.count) });
    beforeStart = beforeEnd + 1;
    afterStart = afterEnd + 1;
  }
  return anchors;
}

/** Pairs what lies between two anchors by position, with the surplus wherever it explains the most. */
function bridge(previous: Anchor, next: Anchor, versions: Versions): AlignedRun[] {
  const start = {
    before: previous.before + previous.count,
    after: previous.after + previous.count,
    count: 0,
  };
  const [beforeCount, afterCount] = [next.before - start.before, next.after - start.after];
  const paired = Math.min(beforeCount, afterCount);
  if (beforeCount === 0 && afterCount === 0) return [];
  if (beforeCount === afterCount || paired === 0) return splitGap(start, next, paired);

  const [lines, from] = beforeCount > afterCount ? [versions[0], start.before] : [versions[1], start.after];
  const inGap = lines.slice(indexFrom(lines, from), indexFrom(lines, from + paired));
  const firstContent = Math.max(0, (inGap.find(({ size }) => size)?.start ?? from) - from);
  const choices = [paired, firstContent, 0].map((lead) => splitGap(start, next, lead));
  const costs = choices.map((alignment) => costOf(alignment, versions));
  return choices[costs.indexOf(Math.min(...costs))] ?? [];
}

/** Pairs `lead` lines, inserts or deletes the surplus, and pairs the rest. */
function splitGap(start: Anchor, end: Anchor, lead: number): AlignedRun[] {
  const surplus = end.after - start.after - (end.before - start.before);
  const rest = Math.min(end.before - start.before, end.after - start.after) - lead;
  return [
    { ...start, count: lead },
    // Not `-surplus`: one -0 among the counts makes Node store all positions as floats, which slows a large merge.
    surplus > 0
      ? { before: undefined, after: start.after + lead, count: surplus }
      : { before: start.before + lead, after: undefined, count: Math.abs(surplus) },
    { before: end.before - rest, after: end.after - rest, count: rest },
  ].filter(({ count }) => count > 0);
}

/** Where a deletion and an insertion cancel out, takes the lines as edited in place if that is no worse. */
function straighten(alignment: readonly AlignedRun[], versions: Versions): AlignedRun[] {
  const result: AlignedRun[] = [];
  let [before, after] = [1, 1];
  for (let index = 0; index < alignment.length; ) {
    const detour = detourAt(alignment, index);
    const [beforeCount, afterCount] = [lengthOf(detour, "before"), lengthOf(detour, "after")];
    const straight = [{ before, after, count: beforeCount }];
    const isNeedless = detour.length > 1 && costOf(straight, versions) <= costOf(detour, versions);
    result.push(...(isNeedless ? straight : detour));
    [before, after, index] = [before + beforeCount, after + afterCount, index + detour.length];
  }
  return joinAligned(result);
}

/** The fewest runs from `index` that are as long in both versions, or else just the first. */
function detourAt(alignment: readonly AlignedRun[], index: number): AlignedRun[] {
  for (let length = 1; length <= LONGEST_DETOUR; length++) {
    const detour = alignment.slice(index, index + length);
    if (lengthOf(detour, "before") === lengthOf(detour, "after")) return detour;
  }
  return alignment.slice(index, index + 1);
}

function lengthOf(alignment: readonly AlignedRun[], side: "before" | "after"): number {
  return alignment.reduce((sum, aligned) => sum + (aligned[side] === undefined ? 0 : aligned.count), 0);
}

/** About how many cells an alignment reports. Inserting or deleting an empty line counts as one. */
function costOf(alignment: readonly AlignedRun[], versions: Versions): number {
  let cost = 0;
  for (const { aligned, before, after } of segmentsOf(alignment, ...versions, haveSameKey)) {
    const least = aligned.before === undefined || aligned.after === undefined ? 1 : 0;
    cost +=
      aligned.count * (Math.max(least, before?.size ?? 0, after?.size ?? 0) - sharedTokens(before, after));
  }
  return cost;
}
