// Tells whether two sides added the same rows or columns, and keeps different records that both typed under a list
// apart.

import type { Side, Sides } from "../../align/three.ts";
import { mapSides, mapThree, otherSide, SIDES, type Three, type Version } from "../../align/three.ts";
import { type AnyCell, type CellRow, contentKey, hasContent, isFilled } from "../cells.ts";
import { ENDLESS } from "../identity/compare-sheets.ts";
import type { MergedRun } from "../model.ts";
import { byStart, endOf, overlapping, type Run, within } from "../runs.ts";
import { type KeyedRun, leadingSide } from "./layout.ts";
import type { Unplaced } from "./merged-runs.ts";
import { advanced, cutAtRuns, placed } from "./merged-runs.ts";
import { isTotal } from "./translation.ts";

/** A row with content, whose cells are given by their columns in the result. */
export interface KeyedRow extends KeyedRun {
  readonly cells: readonly KeyedRun[];
}

export function keyedRows(
  rows: readonly CellRow[],
  range: Run,
  version: Version,
  columns: readonly MergedRun[],
): KeyedRow[] {
  return within(rows, range).flatMap(({ start, count, cells: all }) => {
    const filled: Record<Version, AnyCell[]> = {
      base: [],
      ours: [],
      theirs: [],
      [version]: all.filter(isFilled),
    };
    const cells = cutAtRuns(columns, filled)
      .filter(({ runs }) => runs[version])
      .map((run) => ({ start: run.start, count: run.count, key: contentKey(run.runs[version]) }));
    const sumsUp = all.some(({ formula }) => isTotal(formula));
    return cells.length ? { start, count, cells, key: JSON.stringify(cells), isTotal: sumsUp } : [];
  });
}

/** A column is known by its heading: the first thing in it. */
export function keyedColumns(rows: readonly CellRow[], range: Run): KeyedRun[] {
  const headings = new Map<number, string>();
  for (const { cells } of rows)
    for (const cell of within(cells, range))
      if (isFilled(cell) && !headings.has(cell.start)) headings.set(cell.start, contentKey(cell));
  return Array.from(headings, ([start, key]) => ({ start, count: 1, key })).sort(byStart);
}

/** Where both sides typed different records under the last row, gives each side's rows of their own. */
export function withAppendedRecords(
  layout: readonly MergedRun[],
  rows: Three<readonly CellRow[]>,
  columns: readonly MergedRun[],
): readonly MergedRun[] {
  const [tail, lastOld] = [layout.at(-1), rows.base.findLast(hasContent)];
  if (!tail?.at.base || !lastOld) return layout;
  const atOffset = (offset: number): Three<number | undefined> =>
    mapThree(tail.at, (position) => advanced(position, offset));
  let offset = Math.max(0, endOf(lastOld) - tail.at.base);
  const typed = mapSides((side) =>
    keyedRows(rows[side], { start: atOffset(offset)[side] ?? 0, count: ENDLESS }, side, columns),
  );
  const rowsAt = (): Sides<KeyedRow | undefined> =>
    mapSides((side) => overlapping(typed[side], atOffset(offset)[side]));
  let firsts = rowsAt();
  while (firsts.ours?.count === 1 && firsts.ours.key === firsts.theirs?.key) {
    offset++;
    firsts = rowsAt();
  }

  const at = atOffset(offset);
  let sharesTotal = false;
  const added = mapSides((side) => typed[side].filter((row) => endOf(row) > (at[side] ?? 0)));
  // A total that both typed under their records stands once, under them all.
  while (added.ours.at(-1)?.isTotal && added.ours.at(-1)?.key === added.theirs.at(-1)?.key) {
    for (const side of SIDES) added[side].pop();
    sharesTotal = true;
  }
  const [model] = keyedRows(rows.base, lastOld, "base", columns);
  const ourKeys = new Set(added.ours.map(({ key }) => key));
  const areDifferentRecords =
    SIDES.every((side) => added[side].length > 0 && isRecord(firsts[side], model)) &&
    firsts.ours?.cells[0]?.key !== firsts.theirs?.cells[0]?.key &&
    !added.theirs.some(({ key }) => ourKeys.has(key));
  if (!areDifferentRecords) return layout;

  const counts = mapSides((side) => endOf(added[side].at(-1)) - (at[side] ?? 0));
  const first = leadingSide(added);
  const second = otherSide(first);
  const above = [...layout.slice(0, -1), { at: tail.at, count: offset }];
  const insertedBy = (side: Side): Unplaced["at"] => ({
    ...at,
    base: undefined,
    [otherSide(side)]: undefined,
  });
  if (sharesTotal) {
    const inserted = [first, second].map((side) => ({ at: insertedBy(side), count: counts[side] }));
    const rest = { ...at, ...mapSides((side) => advanced(at[side], counts[side])) };
    return placed([...above, ...inserted, { at: rest, count: tail.count - offset }]);
  }
  // The first side's records keep the blank rows that they were typed into, and the other's are inserted below.
  return placed([
    ...above,
    { at: { ...at, [second]: undefined }, count: counts[first] },
    { at: insertedBy(second), count: Math.min(counts.ours, counts.theirs) },
    { at: atOffset(offset + counts[first]), count: tail.count - offset - counts[first] },
  ]);
}

/** It starts where the last row does, and has several cells: at least half as many. */
function isRecord(row: KeyedRow | undefined, model: KeyedRow | undefined): boolean {
  const widthOf = ({ cells }: KeyedRow): number => cells.reduce((sum, { count }) => sum + count, 0);
  if (!row || !model || row.cells[0]?.start !== model.cells[0]?.start) return false;
  return widthOf(model) > 1 && widthOf(row) >= Math.max(2, widthOf(model) / 2);
}
