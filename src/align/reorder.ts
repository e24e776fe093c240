// A move is followed by making it in the base and on the other side too. The three lists are then in one order again.
import { cached } from "../support/collections.ts";
import { keepInOrder } from "./sequence.ts";
import { mapSides, otherSide, SIDES, type Side, type Sides, type Three } from "./three.ts";

const START = -1;

/** One side's order of all the base's items, as their indexes. */
interface Permutation {
  readonly order: readonly number[];
  readonly moved: ReadonlySet<number>;
}

/** For each item of the base, its index on a side or -1. The matches may cross. */
function permutationOf(matches: Int32Array): Permutation {
  const inOrder = keepInOrder(matches);
  const moved = new Set<number>();
  const runs: number[][] = [[]];
  matches.forEach((match, index) => {
    // What was deleted goes along with the item before it.
    if (match >= 0) runs.push([]);
    runs.at(-1)?.push(index);
    const [leader = index] = runs.at(-1) ?? [];
    if (matches[leader] !== -1 && inOrder[leader] === -1) moved.add(index);
  });
  const placeOf = ([leader = START]: readonly number[]): number => matches[leader] ?? START;
  return { order: runs.sort((left, right) => placeOf(left) - placeOf(right)).flat(), moved };
}

/**
 * The indexes of the base's items in an order that has both sides' moves. Where that cannot be, `decide` gets the
 * first item in conflict, and says whose moves of those items count.
 */
export function mergeMoves(
  matches: Sides<Int32Array>,
  decide: (index: number) => Side,
  opensSection: (index: number) => boolean = () => false,
): number[] {
  const sides = mapSides((side) => permutationOf(matches[side]));
  const kept = mapSides((side) =>
    sides[side].order.filter((index) => SIDES.every((one) => matches[one][index] !== -1)),
  );
  if (sides.theirs.moved.size === 0) return [...sides.ours.order];
  if (sides.ours.moved.size === 0) return [...sides.theirs.order];
  if (kept.ours.every((index, place) => index === kept.theirs[place])) return [...sides.ours.order];

  const leaders = mapSides((side) => leadersOf(sides[side], sides[otherSide(side)], opensSection));
  const inConflict = kept.ours.find(
    (index) =>
      leaders.ours.has(index) &&
      leaders.theirs.has(index) &&
      leaders.ours.get(index) !== leaders.theirs.get(index),
  );
  const winner = inConflict === undefined ? undefined : decide(inConflict);
  const first = winner ?? "ours";
  const order = followLeaders(
    new Map([...leaders[otherSide(first)], ...leaders[first]]),
    sides.ours.order.length,
    opensSection,
  );
  // Each side may have moved one passage into the other.
  if (order.length === sides.ours.order.length) return order;
  const placed = new Set(order);
  return [...sides[winner ?? decide(kept.ours.find((index) => !placed.has(index)) ?? 0)].order];
}

/** For each moved item, the one that it follows. It follows what the other side moved only if it was put inside that. */
function leadersOf(
  { order, moved }: Permutation,
  other: Permutation,
  opensSection: (index: number) => boolean,
): Map<number, number> {
  const leaders = new Map<number, number>();
  const inMovedSections = new Set<number>();
  for (const index of other.moved)
    if (opensSection(index) || inMovedSections.has(index - 1)) inMovedSections.add(index);
  let lastStaying = START;
  for (let start = 0, end = 0; start < order.length; start = end + 1) {
    for (end = start; moved.has(order[end] ?? START); ) end++;
    const [previous = START, next = START] = [order[start - 1], order[end]];
    const endsSection = inMovedSections.has(previous) && !opensSection(order[start] ?? START);
    const standsApart = !endsSection && !other.moved.has(next);
    let leader = other.moved.has(previous) && standsApart ? lastStaying : previous;
    for (const index of order.slice(start, end)) {
      leaders.set(index, leader);
      leader = index;
    }
    if (!other.moved.has(next)) lastStaying = next;
  }
  return leaders;
}

function followLeaders(
  leaders: ReadonlyMap<number, number>,
  length: number,
  opensSection: (index: number) => boolean,
): number[] {
  const followers = new Map<number, number[]>();
  for (const [index, leader] of leaders) cached(followers, leader, () => []).push(index);
  const order: number[] = [];
  const waiting = [
    START,
    ...Array.from({ length }, (_, index) => index).filter((index) => !leaders.has(index)),
  ].reverse();
  while (waiting.length > 0) {
    const index = waiting.pop() ?? START;
    if (index !== START) order.push(index);
    // What was put inside a moved passage comes before the rest of that passage, and a new section after both.
    const rankOf = (follower: number): number =>
      opensSection(follower) ? 2 : Number(follower === index + 1);
    waiting.push(...(followers.get(index) ?? []).sort((left, right) => rankOf(right) - rankOf(left)));
  }
  return order;
}

export interface Reordered<T> {
  readonly items: Three<readonly T[]>;
  /** They no longer cross. */
  readonly matches: Sides<Int32Array>;
}

/** Puts all three lists in `order`. What a side inserted goes along with the item before it, unless it `staysLast`. */
export function reordered<T>(
  items: Three<readonly T[]>,
  matches: Sides<Int32Array>,
  order: readonly number[],
  staysLast: (item: T) => boolean,
): Reordered<T> {
  const lists = mapSides((side) => {
    const origins = new Map(Array.from(matches[side], (match, index) => [match, index]));
    const groups = new Map<number, T[]>([[START, []]]);
    const lastKept = matches[side].reduce((most, match) => Math.max(most, match), START);
    const last: T[] = [];
    let leader = START;
    items[side].forEach((item, place) => {
      const origin = origins.get(place);
      // What takes the place of deleted items stays with them.
      const isReplacement =
        origin === undefined && origins.has(place - 1) && matches[side][leader + 1] === -1;
      leader =
        origin ??
        leader + Number(isReplacement || (origin === undefined && place === 0 && matches[side][0] === -1));
      (place > lastKept && staysLast(item) ? last : cached(groups, leader, () => [])).push(item);
    });
    const list = groups.get(START) ?? [];
    const places = Int32Array.from(order, (index) => {
      const place = matches[side][index] === -1 ? -1 : list.length;
      for (const item of groups.get(index) ?? []) list.push(item);
      return place;
    });
    return { list: [...list, ...last], places };
  });
  return {
    items: {
      base: order.map((index) => items.base[index] as T),
      ours: lists.ours.list,
      theirs: lists.theirs.list,
    },
    matches: mapSides((side) => lists[side].places),
  };
}
