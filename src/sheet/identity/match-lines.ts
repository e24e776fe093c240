// Three ways to pair lines by what they hold, from the strictest to the loosest.
import { keepInOrder, matchSequences } from "../../align/sequence.ts";
import type { Line } from "./lines.ts";

/** Comparisons of tokens that one search for the most similar pairs may cost. */
const SIMILARITY_EFFORT = 5_000_000;
/** The part of the shorter line that two similar lines share. */
const LEAST_LIKENESS = 1 / 3;

/** For each line of `before`, the index of its partner in `after`, or -1. The matches keep their order. */
export type LineMatcher = (before: readonly Line[], after: readonly Line[]) => Int32Array;

export function sharedTokens(one: Line | undefined, other: Line | undefined): number {
  if (!one || !other) return 0;
  if (one.key === other.key) return one.size;
  const [left, right] = [one.tokens, other.tokens];
  let shared = 0;
  for (let leftIndex = 0, rightIndex = 0; leftIndex < left.length && rightIndex < right.length; ) {
    const order = (left[leftIndex] ?? 0) - (right[rightIndex] ?? 0);
    if (order === 0) shared++;
    if (order <= 0) leftIndex++;
    if (order >= 0) rightIndex++;
  }
  return shared;
}

function likeness(left: Line | undefined, right: Line | undefined): number {
  if (!left || !right) return 0;
  const shared = sharedTokens(left, right);
  return shared >= LEAST_LIKENESS * Math.min(left.size, right.size) ? shared : 0;
}

function canCompareAll(before: readonly Line[], after: readonly Line[]): boolean {
  const size = (lines: readonly Line[]): number => lines.reduce((sum, line) => sum + line.size, 0);
  return size(before) * after.length + size(after) * before.length <= SIMILARITY_EFFORT;
}

const byContent: LineMatcher = (before, after) =>
  matchSequences(
    before.map(({ key }) => key),
    after.map(({ key }) => key),
  );

/** For gaps too long to compare in full: pairs lines through what only they hold, such as an id. */
const byRareTokens: LineMatcher = (before, after) => {
  const matches = new Int32Array(before.length).fill(-1);
  if (canCompareAll(before, after)) return matches;
  const [leftOwners, rightOwners] = [soleOwners(before), soleOwners(after)];
  before.forEach((line, index) => {
    const rare = [...line.tokens].filter((token) => leftOwners.get(token) === index);
    let best = 0;
    for (const candidate of new Set(rare.map((token) => rightOwners.get(token) ?? -1))) {
      const score = likeness(line, after[candidate]);
      if (score > best) [best, matches[index]] = [score, candidate];
    }
  });
  return keepInOrder(matches);
};

/** The index of the one line that holds each token, or -1 if several do. */
export function soleOwners(lines: readonly Line[]): Map<number, number> {
  const owners = new Map<number, number>();
  lines.forEach(({ tokens }, index) => {
    for (const token of tokens) owners.set(token, (owners.get(token) ?? index) === index ? index : -1);
  });
  return owners;
}

/** The pairs that share the most in all. */
const bySimilarity: LineMatcher = (before, after) => {
  const matches = new Int32Array(before.length).fill(-1);
  if (!canCompareAll(before, after)) return matches;
  const width = after.length + 1;
  const totals = new Int32Array((before.length + 1) * width);
  const best = (left: number, right: number): number => totals[left * width + right] ?? 0;
  for (let left = before.length - 1; left >= 0; left--) {
    for (let right = after.length - 1; right >= 0; right--) {
      const paired = likeness(before[left], after[right]) + best(left + 1, right + 1);
      totals[left * width + right] = Math.max(paired, best(left + 1, right), best(left, right + 1));
    }
  }
  for (let left = 0, right = 0; left < before.length && right < after.length; ) {
    const score = likeness(before[left], after[right]);
    if (score > 0 && best(left, right) === score + best(left + 1, right + 1)) matches[left++] = right++;
    else if (best(left, right) === best(left + 1, right)) left++;
    else right++;
  }
  return matches;
};

/** Each works on the gaps that the ones before it left unmatched. */
export const MATCHERS: readonly LineMatcher[] = [byContent, byRareTokens, bySimilarity];
