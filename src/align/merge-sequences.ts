import { type Hunk, hunksOf } from "./sequence.ts";
import {
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Sides,
  type Three,
  winnerOf,
} from "./three.ts";

export type Chunk<T> =
  /** One item that all three versions have, perhaps edited. */
  | { readonly kind: "kept"; readonly item: Three<T> }
  | { readonly kind: Side; readonly items: readonly T[] }
  /** Items that can only be merged as a whole, by what they hold. */
  | { readonly kind: "splitOrJoined"; readonly items: Three<readonly T[]> }
  | { readonly kind: "conflict"; readonly items: Three<readonly T[]> };

export interface Alignment<T> {
  readonly items: Three<readonly T[]>;
  /** Equal for items that mean the same. */
  readonly keys: Three<readonly string[]>;
  /** For each item of the base, its index on that side or -1, in order. A matched item may have been edited. */
  readonly matches: Sides<Int32Array>;
  /** Items of the sides that must not go in without a conflict. */
  readonly mustConflict?: ReadonlySet<T>;
  /** Indexes of the base's items whose content has crossed into their neighbours. */
  readonly splitOrJoined?: ReadonlySet<number> | undefined;
  /** Whether different insertions at one place can both be kept. */
  canStandTogether?(added: Sides<readonly T[]>): boolean;
}

interface Range {
  readonly start: number;
  readonly end: number;
}

/** Merges three lists. Unlike diff3 it lets changes touch, as long as their order is clear. */
export function mergeSequences<T>(alignment: Alignment<T>): Chunk<T>[] {
  const { items, matches } = alignment;
  const chunks: Chunk<T>[] = [];
  let starts = { base: 0, ours: 0, theirs: 0 };
  for (let index = 0; index <= items.base.length; index++) {
    const ends = {
      base: index,
      ours: matches.ours[index] ?? items.ours.length,
      theirs: matches.theirs[index] ?? items.theirs.length,
    };
    if (ends.ours < 0 || ends.theirs < 0 || alignment.splitOrJoined?.has(index)) continue;
    if (ends.base > starts.base || ends.ours > starts.ours || ends.theirs > starts.theirs) {
      const region = mapThree(starts, (start, version) => ({ start, end: ends[version] }));
      for (const chunk of mergeRegion(alignment, region)) chunks.push(chunk);
    }
    if (index < items.base.length)
      chunks.push({ kind: "kept", item: mapThree(items, (list, version) => list[ends[version]] as T) });
    starts = mapThree(ends, (end) => end + 1);
  }
  return chunks;
}

/** Merges a region in which no item of the base is on both sides. */
function mergeRegion<T>(alignment: Alignment<T>, region: Three<Range>): Chunk<T>[] {
  const items = mapThree(region, ({ start, end }, version) => alignment.items[version].slice(start, end));
  const keys = mapThree(region, ({ start, end }, version) => alignment.keys[version].slice(start, end));
  const joined = mapThree(keys, (list) => list.filter(Boolean).join("\0"));
  if (joined.ours === joined.theirs && joined.ours !== "") return [{ kind: "ours", items: items.ours }];

  const conflict: Chunk<T>[] = [{ kind: "conflict", items }];
  if (SIDES.some((side) => items[side].some((item) => alignment.mustConflict?.has(item)))) return conflict;
  const winner = winnerOf(joined);
  if (winner) return [{ kind: winner, items: items[winner] }];
  if (items.base.some((_, index) => alignment.splitOrJoined?.has(region.base.start + index)))
    return [{ kind: "splitOrJoined", items }];

  const changes: Change[] = [];
  for (const side of SIDES) {
    const matches = alignment.matches[side]
      .slice(region.base.start, region.base.end)
      .map((match) => (match < 0 ? match : match - region[side].start));
    // What this side kept, the other deleted.
    if (matches.some((match, index) => match >= 0 && keys[side][match] !== keys.base[index])) return conflict;
    for (const hunk of hunksOf(matches, items[side].length)) {
      changes.push({ ...hunk, side, added: keys[side].slice(hunk.afterStart, hunk.afterEnd) });
    }
  }
  changes.sort((left, right) => left.beforeStart - right.beforeStart || left.beforeEnd - right.beforeEnd);
  const addedBy = ({ side, afterStart, afterEnd }: Change): readonly T[] =>
    items[side].slice(afterStart, afterEnd);
  const chunks: Chunk<T>[] = [];
  const latest: Partial<Record<Side, Change>> = {};
  for (const change of changes) {
    const earlier = latest[otherSide(change.side)];
    latest[change.side] = change;
    if (!earlier || !collide(earlier, change)) {
      chunks.push({ kind: change.side, items: addedBy(change) });
      continue;
    }
    const isOnePlace = earlier.beforeStart === change.beforeEnd;
    const added = mapSides((side) => addedBy(side === change.side ? change : earlier));
    if (!isOnePlace || !alignment.canStandTogether?.(added)) return conflict;
    // What both added stands once.
    chunks.push({
      kind: change.side,
      items: addedBy(change).filter((_, index) => !earlier.added.includes(change.added[index] ?? "")),
    });
  }
  return chunks;
}

interface Change extends Hunk {
  readonly side: Side;
  readonly added: readonly string[];
}

function collide(first: Change, second: Change): boolean {
  if (first.added.length === 0 && second.added.length === 0) return false;
  const overlap = second.beforeStart < first.beforeEnd;
  const insertAtOnePlace = first.beforeStart === second.beforeEnd;
  const added = new Set(first.added.filter((key) => key.trim()));
  return overlap || insertAtOnePlace || second.added.some((key) => added.has(key));
}
