import { partitionPoint } from "../../support/collections.ts";

/** A run of `count` rows or columns, by where it starts on each side, from 1. Undefined where inserted or deleted. */
export interface Band {
  readonly before: number | undefined;
  readonly after: number | undefined;
  readonly count: number;
  /** Whether it has left the order of the other lines. */
  readonly isMoved?: boolean | undefined;
}

/** `count` rows or columns from `start`. Lists of them are in order and do not overlap. */
export interface Run {
  readonly start: number;
  readonly count: number;
}

/** A part of a band over which neither side's run changes. A run is undefined where that side is empty. */
export interface Stretch<T> {
  readonly band: Band;
  readonly before: T | undefined;
  readonly after: T | undefined;
}

/** The index of the first run that ends after `position`. */
export function indexFrom(runs: readonly Run[], position: number): number {
  return partitionPoint(runs.length, (at) => endOf(runs[at]) <= position);
}

/** The position just past a run. */
export function endOf(run: Run | undefined): number {
  return run ? run.start + run.count : 1;
}

/** Cuts bands wherever a run starts or ends. */
export function stretchesOf<T extends Run>(
  bands: readonly Band[],
  before: readonly T[],
  after: readonly T[],
): Stretch<T>[] {
  const stretches: Stretch<T>[] = [];
  for (const whole of bands) {
    for (let done = 0; done < whole.count; ) {
      const beforeStart = whole.before && whole.before + done;
      const afterStart = whole.after && whole.after + done;
      const left = runAt(before, beforeStart);
      const right = runAt(after, afterStart);
      const count = Math.min(whole.count - done, left.reach, right.reach);
      // This runs for every cell, where a spread would cost ten times as much.
      const band = { before: beforeStart, after: afterStart, count, isMoved: whole.isMoved };
      stretches.push({ band, before: left.run, after: right.run });
      done += count;
    }
  }
  return stretches;
}

/** The run at a position, and for how many positions that answer holds. */
export function runAt<T extends Run>(
  runs: readonly T[],
  position: number | undefined,
): { run?: T; reach: number } {
  const run = position === undefined ? undefined : runs[indexFrom(runs, position)];
  if (!run || position === undefined) return { reach: Number.POSITIVE_INFINITY };
  return run.start > position ? { reach: run.start - position } : { run, reach: endOf(run) - position };
}

/** Drops empty bands, and joins each to the one that it continues. */
export function joinBands(bands: readonly Band[]): Band[] {
  const joined: Band[] = [];
  for (const band of bands.filter(({ count }) => count > 0)) {
    const last = joined.at(-1);
    const continues = (side: "before" | "after"): boolean =>
      band[side] === (last?.[side] && last[side] + last.count);
    if (last && last.isMoved === band.isMoved && continues("before") && continues("after"))
      joined[joined.length - 1] = { ...last, count: last.count + band.count };
    else joined.push(band);
  }
  return joined;
}

export function isPaired({ before, after }: Band): boolean {
  return before !== undefined && after !== undefined;
}

export function byStart(left: Run, right: Run): number {
  return left.start - right.start;
}

/** In order, and without overlaps. */
export function united(runs: readonly Run[]): Run[] {
  const result: Run[] = [];
  for (const run of runs.toSorted(byStart)) {
    const last = result.at(-1);
    if (!last || run.start > endOf(last)) result.push(run);
    else
      result[result.length - 1] = {
        start: last.start,
        count: Math.max(endOf(last), endOf(run)) - last.start,
      };
  }
  return result;
}

/** The first run that covers any of `count` positions from `start`. */
export function overlapping<T extends Run>(
  runs: readonly T[],
  start: number | undefined,
  count = 1,
): T | undefined {
  if (start === undefined) return undefined;
  const run = runs[indexFrom(runs, start)];
  return run && run.start < start + count ? run : undefined;
}

/** The runs that cover any of `range`. */
export function within<T extends Run>(runs: readonly T[], range: Run): T[] {
  const end = partitionPoint(runs.length, (at) => (runs[at]?.start ?? 0) < endOf(range));
  return runs.slice(indexFrom(runs, range.start), end);
}
