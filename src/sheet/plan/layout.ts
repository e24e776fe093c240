// The rows of a merged sheet, or its columns: both sides' insertions, deletions and moves.
import { matchSequences } from "../../align/sequence.ts";
import { mapSides, otherSide, SIDES, type Side, type Sides } from "../../align/three.ts";
import { cached, partitionPoint } from "../../support/collections.ts";
import type { AxisChange } from "../identity/compare-sheets.ts";
import type { Sort } from "../identity/sorts.ts";
import type { MergedRun } from "../model.ts";
import { byStart, endOf, overlapping, type Run, runAt } from "../runs.ts";
import { advanced, placed, type Unplaced } from "./merged-runs.ts";
import { type BaseLines, type Insertion, MergedLineOrder } from "./order.ts";

/** Lines that a side has, with a key that is equal where both sides added the same. */
export interface KeyedRun extends Run {
  readonly key: string;
  /** Whether it sums up the lines before it, and so belongs after any new ones. */
  readonly isTotal?: boolean;
}

/** All that decides the layout along one axis. */
export interface AxisMerge {
  readonly changes: Sides<AxisChange>;
  readonly sorts: Sides<readonly Sort[]>;
  /** Those of these lines of the base whose edits a deletion would lose. */
  editedBy(side: Side, lines: Run): readonly Run[];
  /** In order. Blank lines may be left out. */
  keysOf(side: Side, lines: Run): readonly KeyedRun[];
  /** Orders two rows, each on its own side. Undefined if the first has nothing to be sorted by. */
  compare(
    sort: Sort,
    sorter: Side,
    one: readonly [Side, number],
    other: readonly [Side, number],
  ): number | undefined;
  /** Returns the side that the user chose, if any. */
  raiseDeletionConflict(lines: MergedRun, keeper: Side): Side | undefined;
  decideOrder(): Side;
}

/** What one side deleted and the other edited stays, unless the user decides otherwise. */
export function layOut(axis: AxisMerge): MergedRun[] {
  const edited = new Set<BaseLines>();
  const order = new MergedLineOrder(cutBase(axis, edited), () => axis.decideOrder());
  const insertions = mapSides((side) => insertionsByPlace(side, order, axis));
  const kept: Unplaced[] = [];
  let start = 1;
  const keep = (lines: Unplaced): void => {
    kept.push(lines);
    start += lines.count;
  };
  order.lines.forEach((lines, index) => {
    const inserted = mapSides((side) => insertions[side].get(index) ?? []);
    for (const run of mergeInsertions(inserted, axis)) keep(run);
    const [keeper, secondKeeper] = SIDES.filter((side) => lines.at[side]);
    const outlivesDeletion = (side: Side): boolean =>
      edited.has(lines) && axis.raiseDeletionConflict({ ...lines, start }, side) !== otherSide(side);
    if (secondKeeper || (keeper && outlivesDeletion(keeper))) keep(lines);
  });
  return placed(kept);
}

/** Cuts the base wherever a side did. Deleted lines are cut where the other side's edits start and end. */
function cutBase(axis: AxisMerge, edited: Set<BaseLines>): BaseLines[] {
  const inBase = mapSides((side) =>
    axis.changes[side].alignment
      .flatMap(({ before, ...aligned }) => (before ? { ...aligned, start: before } : []))
      .sort(byStart),
  );
  const cuts: BaseLines[] = [];
  const end = Math.min(...SIDES.map((side) => endOf(inBase[side].at(-1))));
  for (let base = 1; base < end; ) {
    const found = mapSides((side) => runAt(inBase[side], base));
    const at = mapSides((side) => advanced(found[side].run?.after, base - (found[side].run?.start ?? 0)));
    const sorts = mapSides((side) => runAt(axis.sorts[side], at[side]));
    // A new row may be sorted in between any two.
    const reaches = SIDES.flatMap((side) => [found[side].reach, sorts[side].run ? 1 : sorts[side].reach]);
    const whole = { start: base, count: Math.min(...reaches) };
    const movedBy = mapSides((side) => Boolean(found[side].run?.isMoved || sorts[side].run));
    const keeper = SIDES.find((side) => at[side] && !at[otherSide(side)]);
    const edits = keeper ? axis.editedBy(keeper, whole) : [];
    while (base < endOf(whole)) {
      const { run, reach } = runAt(edits, base);
      const places = mapSides((side) => advanced(at[side], base - whole.start));
      const lines = { at: { base, ...places }, count: Math.min(reach, endOf(whole) - base), movedBy };
      cuts.push(lines);
      if (run) edited.add(lines);
      base += lines.count;
    }
  }
  return cuts;
}

/** By the index, in the merged order, of the lines before which they go. */
function insertionsByPlace(side: Side, order: MergedLineOrder, axis: AxisMerge): Map<number, Run[]> {
  const [own, other] = [order.own[side], otherSide(side)];
  const byPlace = new Map<number, Run[]>();
  for (const insertion of insertionsOf(axis.changes[side])) {
    const index = partitionPoint(own.length, (at) => (own[at]?.at[side] ?? 0) < insertion.start);
    const [previous, next] = [own[index - 1], own[index]];
    const place = order.placeOf(side, insertion, previous, next);
    const sort = order.followed.includes(other) && overlapping(axis.sorts[other], previous?.at[other]);
    if (!sort || sort !== overlapping(axis.sorts[other], next?.at[other])) {
      cached(byPlace, place, () => []).push(insertion);
      continue;
    }
    for (let row = insertion.start; row < endOf(insertion); row++) {
      const runs = cached(byPlace, placeInSort(sort, side, row, order, axis) ?? place, () => []);
      const later = runs.findIndex(
        ({ start }) => (axis.compare(sort, other, [side, row], [side, start]) ?? 0) < 0,
      );
      runs.splice(later < 0 ? runs.length : later, 0, { start: row, count: 1 });
    }
  }
  return byPlace;
}

/** A row that was inserted among rows which the other side sorted is sorted with them. */
function placeInSort(
  sort: Sort,
  side: Side,
  row: number,
  order: MergedLineOrder,
  axis: AxisMerge,
): number | undefined {
  const sorter = otherSide(side);
  if (axis.compare(sort, sorter, [side, row], [sorter, sort.start]) === undefined) return undefined;
  const own = order.own[sorter];
  const [first = 0, end = 0] = [sort.start, endOf(sort)].map((position) =>
    partitionPoint(own.length, (at) => (own[at]?.at[sorter] ?? 0) < position),
  );
  const earlier = partitionPoint(
    end - first,
    (at) => (axis.compare(sort, sorter, [side, row], [sorter, own[first + at]?.at[sorter] ?? 0]) ?? 0) >= 0,
  );
  return earlier === 0 ? order.indexOf(own[first]) : order.indexOf(own[first + earlier - 1]) + 1;
}

function insertionsOf({ alignment }: AxisChange): Insertion[] {
  let beforeBase = 1;
  return alignment.flatMap(({ before, after = 0, count, isMoved }) => {
    if (before === undefined) return { start: after, count, beforeBase };
    if (!isMoved) beforeBase = before + count;
    return [];
  });
}

/** What both sides inserted at one place: once where it is the same, and otherwise ours first. */
function mergeInsertions(inserted: Sides<readonly Run[]>, axis: AxisMerge): Unplaced[] {
  const mergedRunOf = (side: Side, { start, count }: Run): Unplaced => ({
    at: { base: undefined, ours: undefined, theirs: undefined, [side]: start },
    count,
  });
  if (SIDES.some((side) => inserted[side].length === 0))
    return SIDES.flatMap((side) => inserted[side].map((run) => mergedRunOf(side, run)));

  const keyed = mapSides((side) => inserted[side].flatMap((run) => withBlanks(run, axis.keysOf(side, run))));
  const first = leadingSide(keyed);
  const second = otherSide(first);
  const keyOf = ({ key, count }: KeyedRun): string => `${count} ${key}`;
  const matches = matchSequences(keyed[first].map(keyOf), keyed[second].map(keyOf));
  let next = 0;
  const layout = keyed[first].flatMap((run, index) => {
    const [match = -1, own] = [matches[index], mergedRunOf(first, run)];
    if (match < 0) return own;
    const skipped = keyed[second].slice(next, match).map((other) => mergedRunOf(second, other));
    next = match + 1;
    return [...skipped, { ...own, at: { ...own.at, [second]: keyed[second][match]?.start } }];
  });
  return [...layout, ...keyed[second].slice(next).map((run) => mergedRunOf(second, run))];
}

/** Ours, unless it ends in a total that theirs has to stand above. */
export function leadingSide(added: Sides<readonly KeyedRun[]>): Side {
  return added.ours.at(-1)?.isTotal && !added.theirs.at(-1)?.isTotal ? "theirs" : "ours";
}

function withBlanks(whole: Run, keyed: readonly KeyedRun[]): KeyedRun[] {
  const runs: KeyedRun[] = [];
  for (let start = whole.start; start < endOf(whole); start = endOf(runs.at(-1))) {
    const { run, reach } = runAt(keyed, start);
    runs.push({ key: "", ...run, start, count: Math.min(reach, endOf(whole) - start) });
  }
  return runs;
}
