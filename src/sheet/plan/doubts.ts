import type { AxisAlignment } from "../identity/align-grid.ts";
import { type Band, type Run, type Stretch, stretchesOf } from "../identity/bands.ts";
import { type Line, sharedTokens, soleOwners } from "../identity/match-lines.ts";

/** Rows or columns, by their place in the base, that a side may not have simply edited or deleted. */
export interface Doubts {
  /** What stands in their place may be another record, so an edit of the other side could land on the wrong one. */
  readonly unsure: readonly Run[];
  /** They turn up elsewhere: at `to` on that side. */
  readonly moved: readonly (Run & { readonly to: number })[];
}

type Pair = Stretch<Line>;

export function findDoubts(bands: readonly Band[], { before, after }: AxisAlignment): Doubts {
  const pairs = stretchesOf(bands, before, after);
  const changed = pairs.filter((pair) => !isUnchanged(pair));
  const [findBefore, findAfter] = [finder(changed, "before"), finder(changed, "after")];
  const isIdentified = identifier(before, after);
  const unsure = new Set<Pair>();
  const moved: (Run & { to: number })[] = [];
  for (const pair of changed) {
    const target = findAfter(pair.before, pair.after);
    if (target) moved.push({ ...inBase(pair), to: target.start });
    if (target || findBefore(pair.after, pair.before) || (!isIdentified(pair) && isReplaced(pair)))
      unsure.add(pair);
  }

  let gap: Pair[] = [];
  for (const pair of [...pairs, undefined]) {
    if (pair && (unsure.has(pair) || !isIdentified(pair))) {
      gap.push(pair);
      continue;
    }
    for (const loose of couldSlide(gap)) unsure.add(loose);
    gap = [];
  }
  return { unsure: pairs.filter((pair) => isPaired(pair) && unsure.has(pair)).map(inBase), moved };
}

function inBase({ band }: Pair): Run {
  return { start: band.before ?? 0, count: band.count };
}

function isPaired({ band }: Pair): boolean {
  return band.before !== undefined && band.after !== undefined;
}

function sizeOf(line: Line | undefined): number {
  return line?.tokens.length ?? 0;
}

function shared(left: Line | undefined, right: Line | undefined): number {
  return left && right ? sharedTokens(left, right) : 0;
}

function isUnchanged(pair: Pair): boolean {
  return isPaired(pair) && (pair.before?.key ?? "") === (pair.after?.key ?? "");
}

/** Cleared, or mostly overwritten. A lone cell that changed is only an edit. */
function isReplaced({ before, after }: Pair): boolean {
  const [size, newSize, kept] = [sizeOf(before), sizeOf(after), shared(before, after)];
  if (size === 0 || newSize === 0) return size > 0;
  return size > 1 && kept < newSize && kept * 2 < size;
}

/** Tells whether two lines have something in common that no other line has. */
function identifier(before: readonly Line[], after: readonly Line[]): (pair: Pair) => boolean {
  const [oldOwners, newOwners] = [soleOwners(before), soleOwners(after)];
  const [oldKeys, newKeys] = [soleKeys(before), soleKeys(after)];
  return ({ before: left, after: right }) => {
    if (!left || !right || left.count > 1 || right.count > 1 || sizeOf(left) === 0) return false;
    if (oldKeys.get(left.key) === left && newKeys.get(left.key) === right) return true;
    return left.tokens.some(
      (token) => before[oldOwners.get(token) ?? -1] === left && after[newOwners.get(token) ?? -1] === right,
    );
  };
}

function soleKeys(lines: readonly Line[]): Map<string, Line | undefined> {
  const owners = new Map<string, Line | undefined>();
  for (const line of lines) owners.set(line.key, owners.has(line.key) ? undefined : line);
  return owners;
}

/** Looks among one version's changed lines for one that is at least as like a line as its partner is. */
function finder(
  changed: readonly Pair[],
  version: "before" | "after",
): (line: Line | undefined, partner: Line | undefined) => Line | undefined {
  const lines = [...new Set(changed.flatMap((pair) => pair[version] ?? []))];
  const byKey = new Map(lines.map((line) => [line.key, line]));
  const owners = soleOwners(lines);
  return (line, partner) => {
    const kept = shared(line, partner);
    if (!line || kept === sizeOf(line)) return undefined;
    const votes = new Map<Line | undefined, number>();
    for (const token of line.tokens) {
      const owner = lines[owners.get(token) ?? -1];
      if (owner && owner !== partner) votes.set(owner, (votes.get(owner) ?? 0) + 1);
    }
    const rival = byKey.get(line.key) ?? [...votes].sort((left, right) => right[1] - left[1])[0]?.[0];
    return shared(line, rival) >= Math.max(kept, sizeOf(line) / 2) ? rival : undefined;
  };
}

/** Of lines with nothing to identify them, those that an insertion or deletion among them could have paired otherwise. */
function couldSlide(gap: readonly Pair[]): Pair[] {
  const surplus = new Set(
    gap.filter((pair) => !isPaired(pair)).map(({ before, after }) => (before ?? after)?.key),
  );
  if (surplus.size === 0) return [];
  const filled = gap.filter((pair) => isPaired(pair) && sizeOf(pair.before) > 0);
  return filled.some((pair) => !isUnchanged(pair) || surplus.has(pair.before?.key)) ? filled : [];
}
