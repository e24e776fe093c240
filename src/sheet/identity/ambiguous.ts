// An alignment pairs lines by place where it has nothing better. An edit of the other side must not rely on that.
import { type AlignedRun, isPaired, type Run, type Segment, segmentsOf } from "../runs.ts";
import type { Line } from "./lines.ts";
import { sharedTokens, soleOwners } from "./match-lines.ts";

export type LinePair = Segment<Line>;

/** The lines of the old version whose partner may be another record. */
export function findAmbiguous(
  alignment: readonly AlignedRun[],
  before: readonly Line[],
  after: readonly Line[],
): Run[] {
  const pairs = segmentsOf(alignment, before, after);
  const changed = pairs.filter((pair) => !isUnchanged(pair));
  const [hasLookalikeBefore, hasLookalikeAfter] = [
    lookalikeTest(changed, "before"),
    lookalikeTest(changed, "after"),
  ];
  const isIdentified = identityTest(before, after);
  const ambiguous = new Set(
    changed.filter(
      (pair) =>
        hasLookalikeAfter(pair.before, pair.after) ||
        hasLookalikeBefore(pair.after, pair.before) ||
        (isReplaced(pair) && !isIdentified(pair)),
    ),
  );

  // Around an insertion or a deletion, lines with nothing to identify them may be paired one too early or late.
  const isLoose = (pair: LinePair | undefined): boolean =>
    pair !== undefined && (ambiguous.has(pair) || !isIdentified(pair));
  for (let index = 0; index < pairs.length; index++) {
    if (isPaired((pairs[index] as LinePair).aligned)) continue;
    let start = index;
    while (isLoose(pairs[start - 1])) start--;
    while (isLoose(pairs[index + 1])) index++;
    for (const pair of couldSlide(pairs.slice(start, index + 1))) ambiguous.add(pair);
  }
  return [...ambiguous].flatMap(({ aligned }) =>
    isPaired(aligned) ? { start: aligned.before ?? 0, count: aligned.count } : [],
  );
}

export function isUnchanged(pair: LinePair): boolean {
  return isPaired(pair.aligned) && (pair.before?.key ?? "") === (pair.after?.key ?? "");
}

/** Cleared, or mostly overwritten. A lone cell that changed is only an edit, and so is a formula filled down anew. */
export function isReplaced({ before, after }: LinePair): boolean {
  const [size, newSize, kept] = [sizeOf(before), sizeOf(after), sharedTokens(before, after)];
  if (size === 0 || newSize === 0) return size > 0;
  if (before?.isCalculated && after?.isCalculated && before.label === after.label) return false;
  // The records of a list share their formulas, so those say nothing for two labels that differ.
  if (before && after && before.label !== after.label && isRetyped(before, after)) return true;
  return size > 1 && kept < newSize && kept * 2 < size;
}

export function isAnotherRecord(pair: LinePair): boolean {
  const [old, label] = [pair.before?.label, pair.after?.label];
  return old !== undefined && label !== undefined && old !== label && isReplaced(pair);
}

function isRetyped(before: Line, after: Line): boolean {
  const typed = before.tokens.filter((token) => token >= 0);
  const present = new Set(after.tokens);
  const kept = typed.filter((token) => present.has(token)).length;
  return typed.length > 1 && typed.length < before.size && kept * 2 < typed.length;
}

function sizeOf(line: Line | undefined): number {
  return line?.size ?? 0;
}

/** Tells whether two lines have something in common that no other line has. */
function identityTest(before: readonly Line[], after: readonly Line[]): (pair: LinePair) => boolean {
  let keys: Map<string, Line | undefined>[] | undefined;
  let owners: Map<number, number>[] | undefined;
  return ({ before: left, after: right }) => {
    if (!left || !right || left.count > 1 || right.count > 1 || left.size === 0) return false;
    keys ??= [before, after].map(soleKeys);
    if (keys[0]?.get(left.key) === left && keys[1]?.get(left.key) === right) return true;
    owners ??= [before, after].map(soleOwners);
    const [oldOwners, newOwners] = owners;
    return left.tokens.some(
      (token) => before[oldOwners?.get(token) ?? -1] === left && after[newOwners?.get(token) ?? -1] === right,
    );
  };
}

function soleKeys(lines: readonly Line[]): Map<string, Line | undefined> {
  const owners = new Map<string, Line | undefined>();
  for (const line of lines) owners.set(line.key, owners.has(line.key) ? undefined : line);
  return owners;
}

/** Tells whether one of a version's changed lines is at least as like a line as its partner is. */
function lookalikeTest(
  changed: readonly LinePair[],
  version: "before" | "after",
): (line: Line | undefined, partner: Line | undefined) => boolean {
  const lines = [...new Set(changed.flatMap((pair) => pair[version] ?? []))];
  const byKey = new Map(lines.map((line) => [line.key, line]));
  const owners = soleOwners(lines);
  return (line, partner) => {
    const kept = sharedTokens(line, partner);
    if (!line || kept === line.size) return false;
    const votes = new Map<Line | undefined, number>();
    for (const token of line.tokens) {
      const owner = lines[owners.get(token) ?? -1];
      if (owner && owner !== partner) votes.set(owner, (votes.get(owner) ?? 0) + 1);
    }
    const other = byKey.get(line.key) ?? [...votes].sort((left, right) => right[1] - left[1])[0]?.[0];
    return sharedTokens(line, other) >= Math.max(kept, line.size / 2);
  };
}

/** Of lines with nothing to identify them, those that an insertion or deletion among them could have paired otherwise. */
function couldSlide(gap: readonly LinePair[]): LinePair[] {
  const surplus = new Set(
    gap.filter(({ aligned }) => !isPaired(aligned)).map(({ before, after }) => (before ?? after)?.key),
  );
  const filled = gap.filter((pair) => isPaired(pair.aligned) && sizeOf(pair.before) > 0);
  return filled.some((pair) => !isUnchanged(pair) || surplus.has(pair.before?.key)) ? filled : [];
}
