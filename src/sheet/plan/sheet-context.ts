// What the stages that plan and revise a sheet's cells share.
import type { Conflicts } from "../../align/conflicts.ts";
import type { Entity } from "../../align/entities.ts";
import type { Side, Sides, Three } from "../../align/three.ts";
import { mapThree, mapVersions } from "../../align/three.ts";
import type { AnyGrid } from "../cells.ts";
import type { SheetChange } from "../identity/compare-sheets.ts";
import type { MergedRun, PlannedCell } from "../model.ts";
import type { RowPatterns } from "../row-patterns.ts";
import { byStart, endOf, overlapping } from "../runs.ts";
import type { SheetEdits } from "./edits.ts";
import type { FormulaMerge } from "./formulas.ts";
import { isCopy } from "./formulas.ts";
import { advanced } from "./merged-runs.ts";
import type { MergedSheet } from "./merged-sheet.ts";

/** A row whose cells are planned, and may still be revised. */
export interface PendingRow<C> extends MergedRun {
  cells: readonly PlannedCell<C>[];
  /** Whether a cell has come from another place, so that our row's markup cannot be kept. */
  isRevised: boolean;
}

/** The planned cell in that column, or an empty one. */
export function plannedAt<C>(
  row: PendingRow<C>,
  column: number,
  merged: MergedSheet<C>,
  holder: Side,
): PlannedCell<C> {
  const at = mapVersions((version) => merged.positionIn(version, "columns", column));
  const planned = overlapping(row.cells, column) ?? {
    cells: { base: undefined, ours: undefined, theirs: undefined },
    from: { content: holder, style: holder, note: holder },
    formula: undefined,
    conflicts: [],
  };
  return { ...planned, start: column, count: 1, at };
}

/** Puts a single cell in its row, where it may part a run of equal ones. */
export function revise<C>(row: PendingRow<C>, cell: PlannedCell<C>): void {
  const old = overlapping(row.cells, cell.start);
  const skipped = old ? endOf(cell) - old.start : 0;
  const rest = old
    ? [
        { ...old, count: cell.start - old.start },
        {
          ...old,
          start: endOf(cell),
          count: old.count - skipped,
          at: mapThree(old.at, (at) => advanced(at, skipped)),
        },
      ]
    : [];
  row.cells = [
    ...row.cells.filter((other) => other !== old),
    ...rest.filter(({ count }) => count > 0),
    cell,
  ].sort(byStart);
  row.isRevised = true;
}

/** What the planning of one sheet's cells draws on. */
export interface SheetContext<C = unknown> {
  /** In the result. */
  readonly name: string;
  readonly names: Entity<string>;
  readonly grids: Three<AnyGrid>;
  readonly merged: MergedSheet<C>;
  readonly changes: Sides<SheetChange>;
  readonly formulas: FormulaMerge;
  readonly conflicts: Conflicts;
  /** Whether no version has moved a column or a block of cells. */
  readonly keepsColumns: boolean;
  readonly patterns: RowPatterns;
  editsOf(side: Side): SheetEdits;
}

/** A side's formula on this sheet, with the result's addresses. */
export function inResult(
  formula: string | undefined,
  side: Side,
  { formulas, names }: SheetContext,
): string | undefined {
  return formula && formulas.workbook.toResult[side].formula(formula, names[side]);
}

/** Whether filling a formula up or down its column gives the other. */
export function isFilledTo(
  formula: string | undefined,
  row: number | undefined,
  copy: string | undefined,
  copyRow: number | undefined,
): boolean {
  return isCopy(formula, { row: row ?? 0, column: 0 }, copy, { row: copyRow ?? 0, column: 0 });
}

/** Whether the cell gets a formula that this side typed, and not one that only followed moved cells. */
export function isWrittenBy(
  side: Side,
  { from, cells, formula }: PlannedCell<unknown>,
  { formulas, names }: SheetContext,
): boolean {
  if (!formula || from.content !== side) return false;
  const originals = { base: cells.base?.formula, ours: cells.ours?.formula, theirs: cells.theirs?.formula };
  return formulas.isEdit(originals, names, side);
}
