import { mapThree, type Three, VERSIONS, type Version } from "../../align/three.ts";
import { type Band, endOf, indexFrom, joinBands, type Run, runAt } from "../identity/bands.ts";
import type { Slot } from "../model.ts";

/** A slot that has no position in the result yet. */
export type Unplaced = Omit<Slot, "start">;

export function placed(slots: readonly Unplaced[]): Slot[] {
  const joined: Slot[] = [];
  for (const { at, count } of slots.filter((slot) => slot.count > 0)) {
    const last = joined.at(-1);
    if (last && VERSIONS.every((version) => at[version] === advanced(last.at[version], last.count)))
      joined[joined.length - 1] = { ...last, count: last.count + count };
    else joined.push({ start: endOf(last), count, at });
  }
  return joined;
}

export function advanced(position: number | undefined, count: number): number | undefined {
  return position === undefined ? undefined : position + count;
}

/** Cuts slots wherever a run of any version starts or ends. */
export function cutSlots<T extends Run>(
  slots: readonly Slot[],
  runs: Three<readonly T[]>,
): (Slot & { runs: Three<T | undefined> })[] {
  const pieces: (Slot & { runs: Three<T | undefined> })[] = [];
  for (const slot of slots) {
    for (let done = 0; done < slot.count; ) {
      const at = mapThree(slot.at, (position) => advanced(position, done));
      const found = mapThree(runs, (list, version) => runAt(list, at[version]));
      const count = Math.min(slot.count - done, found.base.reach, found.ours.reach, found.theirs.reach);
      pieces.push({ start: slot.start + done, count, at, runs: mapThree(found, ({ run }) => run) });
      done += count;
    }
  }
  return pieces;
}

/** From one version to the result. */
export function bandsOf(slots: readonly Slot[], version: Version): Band[] {
  let next = 1;
  const bands = slots.flatMap(({ start, count, at: { [version]: before } }): Band[] => {
    if (before === undefined) return [{ before, after: start, count }];
    const deleted = { before: next, after: undefined, count: before - next };
    next = before + count;
    return [deleted, { before, after: start, count }];
  });
  return joinBands(bands);
}

/** In order, and without overlaps. */
export function united(runs: readonly Run[]): Run[] {
  const result: Run[] = [];
  for (const run of runs.toSorted((left, right) => left.start - right.start)) {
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
