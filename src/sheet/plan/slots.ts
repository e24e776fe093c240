import { mapThree, type Three, VERSIONS, type Version } from "../../align/three.ts";
import { type Band, endOf, joinBands, type Run, RunCursor } from "../identity/bands.ts";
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
    const { base, ours, theirs } = mapThree(runs, (list, version) => new RunCursor(list, slot.at[version]));
    for (let done = 0; done < slot.count; ) {
      const count = Math.min(slot.count - done, base.reach, ours.reach, theirs.reach);
      const at = { base: base.position, ours: ours.position, theirs: theirs.position };
      pieces.push({
        start: slot.start + done,
        count,
        at,
        runs: { base: base.run, ours: ours.run, theirs: theirs.run },
      });
      done += count;
      for (const cursor of [base, ours, theirs]) cursor.advance(count);
    }
  }
  return pieces;
}

/** From one version to the result. What they leave out of that version was deleted. */
export function bandsOf(slots: readonly Slot[], version: Version): Band[] {
  return joinBands(slots.map(({ start, count, at }) => ({ before: at[version], after: start, count })));
}
