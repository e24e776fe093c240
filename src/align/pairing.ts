import { groupBy } from "../support/collections.ts";
import { hunksOf, keepInOrder, matchSequences } from "./sequence.ts";

/** For each item of `before`, the index of its partner in `after`, or -1. */
export type Matcher<T> = (before: readonly T[], after: readonly T[]) => Int32Array;

/** Pairs two lists in rounds, each of which sees only what the earlier ones left. */
export class Pairing<T> {
  readonly matches: Int32Array;
  readonly #before: readonly T[];
  readonly #after: readonly T[];
  readonly #taken = new Set<number>();

  constructor(before: readonly T[], after: readonly T[]) {
    this.#before = before;
    this.#after = after;
    this.matches = new Int32Array(before.length).fill(-1);
  }

  /** A round whose pairs may cross others. */
  anywhere(matcher: Matcher<T>, admits: (item: T) => boolean = () => true): void {
    this.#round([...this.#before.keys()], [...this.#after.keys()], matcher, admits);
  }

  /** A round within each gap between pairs, for a pairing that has no crossing pairs. */
  inGaps(matcher: Matcher<T>, admits: (item: T) => boolean = () => true): void {
    const ordered: Matcher<T> = (before, after) => keepInOrder(matcher(before, after));
    for (const gap of hunksOf(this.matches, this.#after.length))
      this.#round(
        range(gap.beforeStart, gap.beforeEnd),
        range(gap.afterStart, gap.afterEnd),
        ordered,
        admits,
      );
  }

  #round(from: number[], to: number[], matcher: Matcher<T>, admits: (item: T) => boolean): void {
    const beforeAt = (place: number): T => this.#before[place] as T;
    const afterAt = (place: number): T => this.#after[place] as T;
    const left = from.filter((place) => this.matches[place] === -1 && admits(beforeAt(place)));
    const right = to.filter((place) => !this.#taken.has(place) && admits(afterAt(place)));
    if (left.length === 0 || right.length === 0) return;
    const found = matcher(left.map(beforeAt), right.map(afterAt));
    left.forEach((place, index) => {
      const partner = right[found[index] ?? -1];
      if (partner === undefined) return;
      this.matches[place] = partner;
      this.#taken.add(partner);
    });
  }
}

/** Matches two lists in passes, each of which works between the matches of those before it. */
export function matchInPasses<T>(
  before: readonly T[],
  after: readonly T[],
  passes: readonly Matcher<T>[],
): Int32Array {
  const pairing = new Pairing(before, after);
  for (const pass of passes) pairing.inGaps(pass);
  return pairing.matches;
}

/** Pairs as many items with equal keys as can stay in order. */
export function inSequence<T>(keyOf: (item: T) => string): Matcher<T> {
  return (before, after) => matchSequences(before.map(keyOf), after.map(keyOf));
}

/** Pairs the n-th item that has a key with the n-th on the other side. */
export function byKey<T>(keyOf: (item: T) => string): Matcher<T> {
  return (before, after) => {
    const keys = after.map(keyOf);
    const places = groupBy([...keys.keys()].reverse(), (place) => keys[place]);
    return Int32Array.from(before, (item) => places.get(keyOf(item))?.pop() ?? -1);
  };
}

/** Both sides' places in reading order, given matches that do not cross. A side is -1 where it has no item. */
export function interleave(matches: Int32Array, afterLength: number): [number, number][] {
  const places: [number, number][] = [];
  let next = 0;
  matches.forEach((match, place) => {
    while (next < match) places.push([-1, next++]);
    places.push([place, match]);
    if (match >= 0) next++;
  });
  while (next < afterLength) places.push([-1, next++]);
  return places;
}

function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, offset) => start + offset);
}
