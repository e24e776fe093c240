import { hunksOf } from "./sequence.ts";

/** Gives, for each item of `before`, the index of its partner in `after` or -1, in order. */
export type Matcher<T> = (before: readonly T[], after: readonly T[]) => Int32Array;

/** Matches two lists in passes, each of which works between the matches of those before it. */
export function matchInPasses<T>(
  before: readonly T[],
  after: readonly T[],
  passes: readonly Matcher<T>[],
): Int32Array {
  const matches = new Int32Array(before.length).fill(-1);
  for (const pass of passes) {
    for (const { beforeStart, beforeEnd, afterStart, afterEnd } of hunksOf(matches, after.length)) {
      if (beforeStart === beforeEnd || afterStart === afterEnd) continue;
      pass(before.slice(beforeStart, beforeEnd), after.slice(afterStart, afterEnd)).forEach(
        (match, index) => {
          if (match >= 0) matches[beforeStart + index] = afterStart + match;
        },
      );
    }
  }
  return matches;
}
