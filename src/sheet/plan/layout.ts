import { matchSequences } from "../../align/sequence.ts";
import { mapSides, otherSide, SIDES, type Side, type Sides } from "../../align/three.ts";
import { endOf, type Run, runAt, Shift } from "../identity/bands.ts";
import type { Slot } from "../model.ts";
import type { AxisChange } from "./sheet-change.ts";
import { bandsOf, overlapping, placed, type Unplaced } from "./slots.ts";

/** Lines that a side has, with a key that is equal where both sides added the same. */
export type KeyedRun = Run & { readonly key: string };

/** All that decides the layout of a sheet's rows, or of its columns. */
export interface AxisMerge {
  readonly changes: Sides<AxisChange>;
  editedBy(side: Side): readonly Run[];
  /** In order. Blank lines may be left out. */
  keysOf(side: Side): readonly KeyedRun[];
  /** Decides a conflict over lines, given by their place in the result. */
  settle(lines: Run, what: Sides<string>): Side;
}

/** Merges both sides' insertions and deletions. What one deleted and the other edited stays. */
export function layOut(axis: AxisMerge, favoured: Side | undefined): Slot[] {
  const candidates = interleave(axis);
  const twins = candidates.flatMap(({ at: { ours, theirs }, count }) =>
    ours && theirs ? { start: ours, count, theirs } : [],
  );
  const meet = (ours: number | undefined, theirs: number | undefined): boolean => {
    const twin = overlapping(twins, ours);
    return twin !== undefined && theirs === twin.theirs + (ours ?? 0) - twin.start;
  };
  const kept: Unplaced[] = [];
  let start = 1;
  for (const { at, count } of candidates) {
    const keepers = SIDES.filter((side) => at[side] !== undefined);
    const [keeper] = keepers;
    if (!keeper) {
      // A line that was moved looks deleted here, and must not come back unnoticed where the other side deleted it.
      const moves = mapSides((side) => overlapping(axis.changes[side].moved, at.base, count));
      if ((moves.ours || moves.theirs) && !meet(moves.ours?.to, moves.theirs?.to))
        axis.settle(
          { start, count },
          mapSides((side) => (moves[side] ? "(moved)" : "(deleted)")),
        );
      continue;
    }
    if (keepers.length === 1 && at.base !== undefined) {
      if (!overlapping(axis.editedBy(keeper), at.base, count)) continue;
      const removal = overlapping(axis.changes[otherSide(keeper)].moved, at.base, count)
        ? "(moved)"
        : "(deleted)";
      axis.settle(
        { start, count },
        mapSides((side) => (side === keeper ? "(changed)" : removal)),
      );
      if (favoured === otherSide(keeper)) continue;
    }
    kept.push({ at, count });
    start += count;
  }
  const slots = placed(kept);
  reportRivalMoves(slots, axis);
  return slots;
}

/** Cutting a line out leaves the same blank as clearing it, so the cells alone do not show this conflict. */
function reportRivalMoves(slots: readonly Slot[], axis: AxisMerge): void {
  const toResult = mapSides((side) => new Shift(bandsOf(slots, side)));
  const targetOf = (side: Side, base: number): number | undefined => {
    const to = overlapping(axis.changes[side].moved, base)?.to;
    return to && toResult[side].range(to, to)?.[0];
  };
  for (const side of SIDES) {
    for (const { start, count } of axis.changes[side].moved) {
      if (!overlapping(axis.changes[otherSide(side)].unsure, start, count)) continue;
      const targets = mapSides((mover) => targetOf(mover, start));
      const isReported = side === "theirs" && targets.ours !== undefined;
      if (targets.ours !== targets.theirs && !isReported)
        axis.settle(
          { start: targets[side] ?? start, count },
          mapSides((mover) => (targets[mover] ? "(moved)" : "(cleared or replaced)")),
        );
    }
  }
}

/** Every line of any version. Deleted ones are cut where the other side's edits start and end. */
function interleave(axis: AxisMerge): Unplaced[] {
  const bands = mapSides((side) => axis.changes[side].bands);
  const inBase = mapSides((side) =>
    bands[side].flatMap(({ before, after, count }) => (before ? { start: before, count, after } : [])),
  );
  const insertions = mapSides((side) => {
    const byPlace = new Map<number, Run>();
    let place = 1;
    for (const { before, after = 0, count } of bands[side]) {
      const earlier = byPlace.get(place);
      if (before) place += count;
      else byPlace.set(place, { start: earlier?.start ?? after, count: (earlier?.count ?? 0) + count });
    }
    return byPlace;
  });
  const slots: Unplaced[][] = [];
  const end = Math.min(...SIDES.map((side) => endOf(inBase[side].at(-1))));
  for (let base = 1; base < end; ) {
    slots.push(
      mergeInsertions(
        mapSides((side) => insertions[side].get(base)),
        axis,
      ),
    );
    const found = mapSides((side) => runAt(inBase[side], base));
    const at = mapSides((side) => {
      const { run } = found[side];
      return run?.after && run.after + base - run.start;
    });
    const reaches = SIDES.flatMap((side) => [
      found[side].reach,
      at[side] && !at[otherSide(side)] ? runAt(axis.editedBy(side), base).reach : end,
    ]);
    const count = Math.min(...reaches);
    slots.push([{ at: { base, ...at }, count }]);
    base += count;
  }
  return slots.flat();
}

/** What both sides inserted at one place: once where it is the same, and otherwise ours first. */
function mergeInsertions(inserted: Sides<Run | undefined>, axis: AxisMerge): Unplaced[] {
  const slotOf = (count: number, ours?: number, theirs?: number): Unplaced => ({
    at: { base: undefined, ours, theirs },
    count,
  });
  if (!inserted.ours || !inserted.theirs) {
    const run = inserted.ours ?? inserted.theirs;
    return run ? [slotOf(run.count, inserted.ours?.start, inserted.theirs?.start)] : [];
  }
  const [ours, theirs] = [
    piecesOf(inserted.ours, axis.keysOf("ours")),
    piecesOf(inserted.theirs, axis.keysOf("theirs")),
  ];
  const keyOf = ({ key, count }: KeyedRun): string => `${count} ${key}`;
  const slots: Unplaced[] = [];
  let next = inserted.theirs.start;
  matchSequences(ours.map(keyOf), theirs.map(keyOf)).forEach((match, index) => {
    const [{ start = 0, count = 0 } = {}, twin] = [ours[index], theirs[match]];
    if (twin) slots.push(slotOf(twin.start - next, undefined, next));
    slots.push(slotOf(count, start, twin?.start));
    if (twin) next = endOf(twin);
  });
  return [...slots, slotOf(endOf(inserted.theirs) - next, undefined, next)];
}

function piecesOf(whole: Run, keyed: readonly KeyedRun[]): KeyedRun[] {
  const pieces: KeyedRun[] = [];
  for (let start = whole.start; start < endOf(whole); start = endOf(pieces.at(-1))) {
    const { run, reach } = runAt(keyed, start);
    pieces.push({ start, count: Math.min(reach, endOf(whole) - start), key: run?.key ?? "" });
  }
  return pieces;
}
