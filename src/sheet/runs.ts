// Rows, columns and cells are kept in runs of equal ones, so that a million empty rows cost as much as one.
import { partitionPoint } from "../support/collections.ts";

/**
 * `count` rows or columns, by where they start in two versions, from 1. Undefined where they were inserted or deleted.
 * A list of these is an alignment.
 */
export interface AlignedRun {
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

/** A part of an aligned run in which each version has one row or cell throughout, or none. */
export interface Segment<T> {
  readonly aligned: AlignedRun;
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

export function covers({ start, count }: Run, position: number | undefined): boolean {
  return position !== undefined && position >= start && position < start + count;
}

/** Cuts an alignment wherever a run starts or ends. A segment whose two runs `areSame` is left out. */
export function segmentsOf<T extends Run>(
  alignment: readonly AlignedRun[],
  before: readonly T[],
  after: readonly T[],
  areSame?: (before: T, after: T) => boolean,
): Segment<T>[] {
  const segments: Segment<T>[] = [];
  for (const whole of alignment) {
    const [left, right] = [new RunCursor(before, whole.before), new RunCursor(after, whole.after)];
    for (let done = 0; done < whole.count; ) {
      const count = Math.min(whole.count - done, left.reach, right.reach);
      if (!(left.run && right.run && areSame?.(left.run, right.run))) {
        const aligned = { before: left.position, after: right.position, count, isMoved: whole.isMoved };
        segments.push({ aligned, before: left.run, after: right.run });
      }
      done += count;
      left.advance(count);
      right.advance(count);
    }
  }
  return segments;
}

/** Walks along a list of runs, from a position or from nowhere. */
export class RunCursor<T extends Run> {
  run: T | undefined;
  /** For how many positions `run` holds. */
  reach = Number.POSITIVE_INFINITY;
  #index: number;

  constructor(
    private readonly runs: readonly T[],
    public position: number | undefined,
  ) {
    this.#index = indexFrom(runs, position ?? 0);
    this.advance(0);
  }

  advance(count: number): void {
    if (this.position === undefined) return;
    this.position += count;
    let run = this.runs[this.#index];
    if (run && endOf(run) <= this.position) run = this.runs[++this.#index];
    this.run = run && run.start <= this.position ? run : undefined;
    this.reach = run ? (this.run ? endOf(run) : run.start) - this.position : Number.POSITIVE_INFINITY;
  }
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

/** Drops empty runs, and joins each to the one that it continues. */
export function joinAligned(alignment: readonly AlignedRun[]): AlignedRun[] {
  const joined: AlignedRun[] = [];
  for (const aligned of alignment) {
    if (aligned.count <= 0) continue;
    const last = joined.at(-1);
    if (last && continues(last, aligned))
      joined[joined.length - 1] = {
        before: last.before,
        after: last.after,
        count: last.count + aligned.count,
        ...(last.isMoved && { isMoved: true }),
      };
    else joined.push(aligned);
  }
  return joined;
}

function continues({ before, after, count, isMoved }: AlignedRun, next: AlignedRun): boolean {
  return (
    next.before === (before && before + count) &&
    next.after === (after && after + count) &&
    next.isMoved === isMoved
  );
}

export function isPaired({ before, after }: AlignedRun): boolean {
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
