import { diff_core } from "fast-myers-diff";
import { cached, partitionPoint } from "../support/collections.ts";

/** Comparisons allowed for each item before an exact alignment gives way to a quick one. */
const EFFORT_PER_ITEM = 100;
const LEAST_EFFORT = 1_000_000;

/** `before[beforeStart, beforeEnd)` became `after[afterStart, afterEnd)`. One of the ranges may be empty. */
export interface Hunk {
  readonly beforeStart: number;
  readonly beforeEnd: number;
  readonly afterStart: number;
  readonly afterEnd: number;
}

class TooCostly extends Error {}

/** For each item of `before`, the index of its equal in `after`, or -1. The matches keep their order. */
export function matchSequences(before: readonly string[], after: readonly string[]): Int32Array {
  const numbers = new Map<string, number>();
  const [left = [], right = []] = [before, after].map((keys) =>
    keys.map((key) => cached(numbers, key, () => numbers.size)),
  );
  // Items that only one side has can match nothing, and leaving them out makes a total rewrite cheap.
  const [leftPlaces, rightPlaces] = [placesOfShared(left, right), placesOfShared(right, left)];
  const shared = matchNumbers(
    Int32Array.from(leftPlaces, (place) => left[place] ?? 0),
    Int32Array.from(rightPlaces, (place) => right[place] ?? 0),
  );
  const matches = new Int32Array(before.length).fill(-1);
  leftPlaces.forEach((place, index) => {
    matches[place] = rightPlaces[shared[index] ?? -1] ?? -1;
  });
  return matches;
}

/** The hunks between matches. */
export function hunksOf(matches: Int32Array, afterLength: number): Hunk[] {
  const hunks: Hunk[] = [];
  let [beforeStart, afterStart] = [0, 0];
  for (let beforeEnd = 0; beforeEnd <= matches.length; beforeEnd++) {
    const afterEnd = matches[beforeEnd] ?? afterLength;
    if (afterEnd < 0) continue;
    if (beforeEnd > beforeStart || afterEnd > afterStart)
      hunks.push({ beforeStart, beforeEnd, afterStart, afterEnd });
    [beforeStart, afterStart] = [beforeEnd + 1, afterEnd + 1];
  }
  return hunks;
}

export function diffSequences(before: readonly string[], after: readonly string[]): Hunk[] {
  return hunksOf(matchSequences(before, after), after.length);
}

function placesOfShared(items: readonly number[], others: readonly number[]): number[] {
  const present = new Set(others);
  return [...items.keys()].filter((place) => present.has(items[place] ?? -1));
}

function matchNumbers(left: Int32Array, right: Int32Array): Int32Array {
  const matches = new Int32Array(left.length).fill(-1);
  let [start, leftEnd, rightEnd] = [0, left.length, right.length];
  for (; start < leftEnd && start < rightEnd && left[start] === right[start]; start++) matches[start] = start;
  while (leftEnd > start && rightEnd > start && left[leftEnd - 1] === right[rightEnd - 1])
    matches[--leftEnd] = --rightEnd;

  const middles = [left.subarray(start, leftEnd), right.subarray(start, rightEnd)] as const;
  (matchExactly(...middles) ?? matchByOccurrence(...middles)).forEach((match, index) => {
    if (match >= 0) matches[start + index] = start + match;
  });
  return matches;
}

/** Myers' algorithm, whose cost grows with the square of the differences. Undefined if that is too much. */
function matchExactly(left: Int32Array, right: Int32Array): Int32Array | undefined {
  const matches = new Int32Array(left.length).fill(-1);
  if (left.length === 0 || right.length === 0) return matches;
  let effort = LEAST_EFFORT + EFFORT_PER_ITEM * (left.length + right.length);
  const isEqual = (leftIndex: number, rightIndex: number): boolean => {
    if (--effort < 0) throw new TooCostly();
    return left[leftIndex] === right[rightIndex];
  };
  let [leftIndex, rightIndex] = [0, 0];
  try {
    for (const [start, leftEnd, , rightEnd] of diff_core(0, left.length, 0, right.length, isEqual)) {
      while (leftIndex < start) matches[leftIndex++] = rightIndex++;
      [leftIndex, rightIndex] = [leftEnd, rightEnd];
    }
  } catch (error) {
    if (error instanceof TooCostly) return undefined;
    throw error;
  }
  while (leftIndex < left.length) matches[leftIndex++] = rightIndex++;
  return matches;
}

/** Pairs the n-th occurrences of each item, and keeps the most pairs that are in order. */
function matchByOccurrence(left: Int32Array, right: Int32Array): Int32Array {
  const places = new Map<number, number[]>();
  for (let place = right.length - 1; place >= 0; place--)
    cached(places, right[place] ?? 0, () => []).push(place);
  return keepInOrder(left.map((item) => places.get(item)?.pop() ?? -1));
}

/** Keeps a longest increasing run of `matches`, and sets the others to -1. */
export function keepInOrder(matches: Int32Array): Int32Array {
  const tails: number[] = [];
  const previous = new Int32Array(matches.length);
  matches.forEach((match, index) => {
    if (match < 0) return;
    const place = partitionPoint(tails.length, (at) => (matches[tails[at] ?? 0] ?? 0) < match);
    previous[index] = tails[place - 1] ?? -1;
    tails[place] = index;
  });
  const kept = new Int32Array(matches.length).fill(-1);
  for (let index = tails.at(-1) ?? -1; index >= 0; index = previous[index] ?? -1)
    kept[index] = matches[index] ?? -1;
  return kept;
}
