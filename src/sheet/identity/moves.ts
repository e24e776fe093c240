// An alignment keeps the order of lines. This finds, among those that it could not match, the ones that were moved.
import { keepInOrder } from "../../align/sequence.ts";
import { groupBy } from "../../support/collections.ts";
import { type AlignedRun, endOf, isPaired, joinAligned, type Run, runAt, segmentsOf } from "../runs.ts";
import { isReplaced, isUnchanged, type LinePair } from "./ambiguous.ts";
import { haveSameKey, type Line } from "./lines.ts";
import { sharedTokens, soleOwners } from "./match-lines.ts";

/** The share of their cells that two lines with different labels must have in common to be taken for one. */
const MOSTLY = 2 / 3;

interface Match extends AlignedRun {
  readonly before: number;
  readonly after: number;
}

export interface Reordering {
  /** In the order of the new version. */
  readonly alignment: readonly AlignedRun[];
  /** Lines of the old version whose match is a guess. */
  readonly guessed: readonly Run[];
}

export function withMoves(
  alignment: readonly AlignedRun[],
  before: readonly Line[],
  after: readonly Line[],
): Reordering {
  const changed = segmentsOf(alignment, before, after, haveSameKey).filter((pair) => !isUnchanged(pair));
  const found = matchElsewhere(changed, before, after);
  if (found.size === 0) return { alignment, guessed: [] };

  const taken = new Set([...found].flat());
  const standing = segmentsOf(alignment, before, after).filter(
    (pair) =>
      pair.before && pair.after && !taken.has(pair.before) && !taken.has(pair.after) && !isReplaced(pair),
  );
  const matches: Match[] = [
    ...standing.map(({ aligned }) => ({
      before: aligned.before ?? 0,
      after: aligned.after ?? 0,
      count: aligned.count,
    })),
    ...Array.from(found, ([old, line]) => ({ before: old.start, after: line.start, count: 1 })),
  ].sort((left, right) => left.before - right.before);
  const inOrder = keepInOrder(Int32Array.from(matches, (match) => match.after));
  const moved = matches.filter((_, index) => inOrder[index] === -1);
  const staying = matches.filter((_, index) => inOrder[index] !== -1);
  return {
    alignment: joinAligned(interleave(staying, moved, before, after)),
    guessed: [...found].flatMap(([old, line]) => (isSure(old, line) ? [] : old)),
  };
}

function isSure(old: Line, line: Line): boolean {
  const isHalfKept = sharedTokens(old, line) * 2 >= Math.min(old.size, line.size);
  return old.key === line.key || (old.label !== undefined && old.label === line.label && isHalfKept);
}

/** By old line, the new one that it became, where that is not the one it is aligned with. */
function matchElsewhere(
  changed: readonly LinePair[],
  before: readonly Line[],
  after: readonly Line[],
): Map<Line, Line> {
  const single = (version: "before" | "after"): Line[] =>
    changed.flatMap(({ [version]: line }) => (line?.count === 1 && line.size > 0 ? line : []));
  const [olds, news] = [single("before"), single("after")];
  const partners = new Map<Line | undefined, Line | undefined>();
  for (const pair of changed.filter(({ aligned }) => isPaired(aligned)))
    partners.set(pair.before, pair.after).set(pair.after, pair.before);

  const found = new Map<Line, Line>();
  const twins = groupBy(news.toReversed(), ({ key }) => key);
  for (const old of olds) {
    const twin = twins.get(old.key)?.pop();
    if (twin) found.set(old, twin);
  }

  const taken = new Set(found.values());
  const similar = matchSimilar(
    olds.filter((old) => !found.has(old)),
    news.filter((line) => !taken.has(line)),
  );
  for (const [old, line] of similar) if (partners.get(old) !== line) found.set(old, line);
  return found.size === 0 ? found : withoutLikelyEdits(found, partners, before, after);
}

/** An edit can make a line equal to what another was. Only a label of its own outweighs a likely partner in place. */
function withoutLikelyEdits(
  found: ReadonlyMap<Line, Line>,
  partners: ReadonlyMap<Line | undefined, Line | undefined>,
  before: readonly Line[],
  after: readonly Line[],
): Map<Line, Line> {
  const [oldLabels, newLabels] = [before, after].map((lines) => groupBy(lines, ({ label }) => label));
  const matched = new Set([...found].flat());
  const couldBeEdit = (line: Line, shared: number): boolean => {
    const partner = partners.get(line);
    if (!partner || matched.has(partner)) return false;
    const inPlace = sharedTokens(line, partner);
    return inPlace >= shared || inPlace * 2 >= line.size || line.size === 1;
  };
  return new Map(
    [...found].filter(([old, line]) => {
      const { label } = old;
      const isNamed =
        label !== undefined &&
        label === line.label &&
        oldLabels?.get(label)?.length === 1 &&
        newLabels?.get(label)?.length === 1;
      const shared = sharedTokens(old, line);
      if (isNamed && shared > Math.max(1, sharedTokens(old, partners.get(old)))) return true;
      if (!isNamed && old.key !== line.key && shared < MOSTLY * Math.max(old.size, line.size)) return false;
      return !couldBeEdit(old, shared) && !couldBeEdit(line, shared);
    }),
  );
}

/** Pairs lines through cells that no other of them has, the most alike first. */
function matchSimilar(olds: readonly Line[], news: readonly Line[]): Map<Line, Line> {
  const [oldOwners, newOwners] = [soleOwners(olds), soleOwners(news)];
  const candidates = olds.flatMap((old, index) => {
    const own = [...old.tokens].filter((token) => oldOwners.get(token) === index);
    const lines = new Set(own.flatMap((token) => news[newOwners.get(token) ?? -1] ?? []));
    return Array.from(lines, (line) => ({ old, line, shared: sharedTokens(old, line) }));
  });
  const [matches, taken] = [new Map<Line, Line>(), new Set<Line>()];
  for (const { old, line } of candidates.sort((left, right) => right.shared - left.shared)) {
    if (matches.has(old) || taken.has(line)) continue;
    matches.set(old, line);
    taken.add(line);
  }
  return matches;
}

/** An alignment of all lines. Amid moves a place says little, so two unmatched lines with content are never paired. */
function interleave(
  staying: readonly Match[],
  moved: readonly Match[],
  before: readonly Line[],
  after: readonly Line[],
): AlignedRun[] {
  const departures = new Map(moved.map((match) => [match.before, match]));
  const arrivals = new Map(moved.map((match) => [match.after, match]));
  const alignment: AlignedRun[] = [];
  let [old, next] = [1, 1];
  for (const stay of [...staying, { before: endOf(before.at(-1)), after: endOf(after.at(-1)), count: 0 }]) {
    let surplus =
      freeLines(after, arrivals, next, stay.after) - freeLines(before, departures, old, stay.before);
    while (old < stay.before || next < stay.after) {
      const [departure, arrival] = [departures.get(old), arrivals.get(next)];
      if (departure) {
        old += departure.count;
        continue;
      }
      const [left, right] = [runAt(before, old), runAt(after, next)];
      const [oldCount, newCount] = [
        Math.min(left.reach, stay.before - old),
        Math.min(right.reach, stay.after - next),
      ];
      const isInserted = oldCount === 0 || (newCount > 0 && right.run && surplus > 0);
      const isDeleted = newCount === 0 || (left.run && (surplus < 0 || right.run));
      let aligned: AlignedRun = { before: old, after: next, count: Math.min(oldCount, newCount) };
      if (arrival) aligned = { ...arrival, isMoved: true };
      else if (isInserted) aligned = { before: undefined, after: next, count: newCount };
      else if (isDeleted) aligned = { before: old, after: undefined, count: oldCount };
      alignment.push(aligned);
      if (aligned.before !== undefined && !arrival) old += aligned.count;
      if (aligned.after !== undefined) next += aligned.count;
      if (!isPaired(aligned)) surplus += aligned.after === undefined ? aligned.count : -aligned.count;
    }
    alignment.push(stay);
    [old, next] = [stay.before + stay.count, stay.after + stay.count];
  }
  return alignment;
}

/** How many lines from `start` to before `end` were not moved. */
function freeLines(
  lines: readonly Line[],
  moves: ReadonlyMap<number, Match>,
  start: number,
  end: number,
): number {
  let free = 0;
  for (let position = start; position < end; ) {
    const move = moves.get(position);
    const count = move?.count ?? Math.min(runAt(lines, position).reach, end - position);
    if (!move) free += count;
    position += count;
  }
  return free;
}
