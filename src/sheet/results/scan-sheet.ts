// Sorts the cells of a planned sheet into formulas, whose results may be stale, and values that a side has not
// seen.
import { mapSides, SIDES, type Side, type Sides } from "../../align/three.ts";
import type { GridCell, MergedRun, PlannedCell, SheetPlan, SheetVersions } from "../model.ts";
import { runAt } from "../runs.ts";
import { type Calculation, HIDDEN_ROWS, type SheetBounds, type Value } from "./dependents.ts";
import { type ResultReader, SelfContainedRows } from "./self-contained.ts";
import { SideAddresses } from "./side-addresses.ts";

/** A cell of the result that a formula fills. */
export interface CalculatedCell<C> extends Calculation {
  readonly gives: SheetBounds;
  readonly cell: PlannedCell<C>;
  readonly row: MergedRun;
  /** What each side has in this very place. */
  readonly seen: Sides<GridCell<C> | undefined>;
}

export interface FormulaScan<C> {
  /** Without those whose results are plainly right. */
  readonly calculated: readonly CalculatedCell<C>[];
  /** Whether any of those that are left out has a stored result. */
  readonly keepsResults: boolean;
  /** The typed values of the result that each side has not seen. */
  readonly unseenValues: Sides<readonly Value[]>;
  /** Undefined for a side that lacks the sheet. */
  sideAddresses(): Sides<SideAddresses | undefined>;
}

export function scanSheet<C, L>(
  sheet: number,
  plan: SheetPlan<C, L>,
  { grids }: SheetVersions<C, L>,
  resultOf: ResultReader<C>,
  names: ReadonlySet<string>,
): FormulaScan<C> {
  const calculated: CalculatedCell<C>[] = [];
  const unseenValues = mapSides((): Value[] => []);
  // The plan lists columns only as far as they have settings.
  const columns = new Map<number, MergedRun>(plan.columns.map((column) => [column.start, column]));
  const selfContained = new SelfContainedRows(names, resultOf);
  let keepsResults = false;
  for (const row of plan.rows) {
    const rows = mapSides((side) => runAt(grids[side]?.rows ?? [], row.at[side]).run);
    for (const side of SIDES)
      if ((rows[side]?.settings ?? "") !== (row.lines[row.settingsFrom]?.settings ?? ""))
        unseenValues[side].push(HIDDEN_ROWS);
    for (const cell of row.cells) if (!columns.has(cell.start)) columns.set(cell.start, cell);
    if (selfContained.has(row, rows)) {
      keepsResults ||= rows.ours?.cells.some((cell) => resultOf(cell)) === true;
      continue;
    }
    for (const cell of row.cells) {
      const seenBy = (side: Side): GridCell<C> | undefined =>
        runAt(rows[side]?.cells ?? [], cell.at[side]).run;
      const merged = cell.cells[cell.from.content];
      if (cell.formula || (merged && resultOf(merged) !== undefined)) {
        calculated.push({ gives: areaOf(sheet, row, cell), cell, row, seen: mapSides(seenBy) });
        continue;
      }
      for (const side of SIDES) {
        const seen = seenBy(side);
        if (seen?.formula || (seen?.content ?? "") !== (merged?.content ?? ""))
          unseenValues[side].push(areaOf(sheet, row, cell));
      }
    }
  }
  const inOrder = [...columns.values()].sort((left, right) => left.start - right.start);
  const addressesOf = (side: Side): SideAddresses | undefined => {
    const grid = grids[side];
    return grid && new SideAddresses(plan.rows, inOrder, grid, side);
  };
  return { calculated, keepsResults, unseenValues, sideAddresses: () => mapSides(addressesOf) };
}

function areaOf(sheet: number, row: MergedRun, column: MergedRun): SheetBounds {
  const [top, left] = [row.start, column.start];
  return { sheet, top, bottom: top + row.count - 1, left, right: left + column.count - 1 };
}
