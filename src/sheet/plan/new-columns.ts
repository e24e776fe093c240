// A plan by months has its formulas filled across. A column that one side added takes part in them, as a new row does.
import { otherSide, type Side } from "../../align/three.ts";
import type { PlannedCell } from "../model.ts";
import { copyFormula, referencesIn } from "../references.ts";
import { overlapping } from "../runs.ts";
import { isCopy } from "./formulas.ts";
import type { SheetContext } from "./sheet-context.ts";
import { inResult, isWrittenBy, type PendingRow, revise } from "./sheet-context.ts";

export function extendToNewColumns<C>(rows: readonly PendingRow<C>[], sheet: SheetContext<C>): void {
  for (const row of rows) {
    if (row.count > 1) continue;
    for (const cell of row.cells) {
      if (!cell.formula || cell.cells.base?.formula || cell.count > 1 || cell.conflicts.length > 0) continue;
      const formula = patternFor(cell, row, sheet);
      if (formula && formula !== cell.formula) revise(row, { ...cell, formula });
    }
  }
}

/** What a formula that was copied from its left has to be, now that the other side has changed what stands there. */
function patternFor<C>(cell: PlannedCell<C>, row: PendingRow<C>, sheet: SheetContext<C>): string | undefined {
  const adder = cell.from.content;
  const other = otherSide(adder);
  const left = overlapping(row.cells, cell.start - 1);
  if (!left?.formula || left.count > 1 || !sheet.merged.isAddedBy(adder, "columns", cell.start))
    return undefined;
  const continues = (one: PlannedCell<C>, side: Side, next: PlannedCell<C>, nextSide: Side): boolean =>
    isCopy(
      one.cells[side]?.formula,
      { row: row.at[side] ?? 0, column: one.at[side] ?? 0 },
      next.cells[nextSide]?.formula,
      { row: row.at[nextSide] ?? 0, column: next.at[nextSide] ?? 0 },
    );
  const second = overlapping(row.cells, cell.start - 2);
  const isFilledAnew =
    second &&
    [second, left].every((old) => isWrittenBy(other, old, sheet)) &&
    continues(second, other, left, other);
  const wasRevised =
    left.formula !== inResult(left.cells[left.from.content]?.formula, left.from.content, sheet);
  const readsNewNeighbour =
    continues(left, left.from.content, cell, adder) &&
    !left.cells[adder]?.formula &&
    referencesIn(left.formula).some(({ corners }) => corners.some(({ column }) => column === left.start - 1));
  return readsNewNeighbour || ((isFilledAnew || wasRevised) && continues(left, adder, cell, adder))
    ? copyFormula(left.formula, 0, 1)
    : undefined;
}
