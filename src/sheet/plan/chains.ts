// A running balance reads "the row above". Where the merge makes two rows neighbours, the chain runs through both.
import { otherSide, type Side } from "../../align/three.ts";
import { cellAt, isFilled, isText } from "../cells.ts";
import { overlapping } from "../identity/bands.ts";
import type { PlannedCell } from "../model.ts";
import { type Corner, type Reference, referencesIn, skeletonOf } from "../references.ts";
import { isCopy } from "./formulas.ts";
import { isWrittenBy } from "./new-rows.ts";
import type { SheetContext } from "./plan-cells.ts";
import { type DraftRow, revise } from "./planned-rows.ts";
import { isSameFormula, mapReferences } from "./translation.ts";

type Step = 1 | -1;

export interface Chains {
  /** Cells that now read their new neighbour. */
  readonly linked: Set<PlannedCell<unknown>>;
  /** New formulas whose neighbours the other side has sorted or moved away. */
  readonly torn: Set<PlannedCell<unknown>>;
}

export function linkChains<C>(rows: readonly DraftRow<C>[], sheet: SheetContext<C>): Chains {
  const chains: Chains = { linked: new Set(), torn: new Set() };
  rows.forEach((row, index) => {
    for (const step of [-1, 1] as const) {
      const neighbour = rows[index + step];
      if (!neighbour || row.count > 1 || neighbour.count > 1) continue;
      if (areNeighbours("ours", row, neighbour, step) && areNeighbours("theirs", row, neighbour, step))
        continue;
      for (const cell of row.cells)
        if (cell.formula && cell.count === 1) link(cell, row, neighbour, step, sheet, chains);
    }
  });
  return chains;
}

function areNeighbours<C>(side: Side, row: DraftRow<C>, neighbour: DraftRow<C>, step: Step): boolean {
  return neighbour.at[side] === (row.at[side] ?? Number.NaN) + step;
}

function link<C>(
  cell: PlannedCell<C>,
  row: DraftRow<C>,
  neighbour: DraftRow<C>,
  step: Step,
  sheet: SheetContext<C>,
  chains: Chains,
): void {
  const side = cell.from.content;
  const other = otherSide(side);
  const { merged, names, formulas } = sheet;
  const [original, ownRow] = [cell.cells[side]?.formula, row.at[side]];
  if (!original || !ownRow || areNeighbours(side, row, neighbour, step)) return;
  const isLink = (reference: Reference, corner: Corner): boolean =>
    reference.sheet === undefined && !corner.isRowFixed && corner.row === ownRow + step;
  const hasLink = referencesIn(original).some((reference) =>
    reference.corners.some((corner) => isLink(reference, corner)),
  );
  if (!hasLink || !isFilledDown(cell, ownRow, side, sheet)) return;

  const { toResult } = formulas.workbook;
  // The other side has seen these two rows together, and left the formula as it is.
  const theirFormula = cell.cells[other]?.formula;
  if (
    areNeighbours(other, row, neighbour, step) &&
    theirFormula &&
    isSameFormula(toResult[other].formula(theirFormula, names[other]), cell.formula)
  )
    return;

  const oldNeighbour = {
    sheet: undefined,
    corners: [{ row: ownRow + step, column: undefined, isRowFixed: false, isColumnFixed: false }],
  };
  const isReordered =
    row.at[other] && row.at.base && neighbour.at[side] && toResult[side].reference(oldNeighbour, names[side]);
  if (isReordered) {
    if (isWrittenBy(side, cell, sheet) && merged.hasContent("base", "rows", neighbour.start))
      chains.torn.add(cell);
    if (merged.hasContent("base", "rows", neighbour.start)) return;
  }
  if (!takesPart(overlapping(neighbour.cells, cell.start), original, neighbour.at[side] !== undefined))
    return;

  const formula = mapReferences(original, (reference) => {
    // Its own row is sure to be in the result.
    const inOwnRow = reference.corners.map((corner) =>
      isLink(reference, corner) ? { ...corner, row: ownRow } : corner,
    );
    const translated = toResult[side].reference({ ...reference, corners: inOwnRow }, names[side]);
    const corners = translated?.corners.map((corner, index) =>
      isLink(reference, reference.corners[index] as Corner) ? { ...corner, row: row.start + step } : corner,
    );
    return translated && corners && { ...translated, corners };
  });
  const linked = { ...cell, formula };
  revise(row, linked);
  chains.linked.add(linked);
}

/** Whether the cell above or below has the same formula, on the cell's own side. */
function isFilledDown<C>(
  cell: PlannedCell<C>,
  row: number,
  side: Side,
  { merged }: SheetContext<C>,
): boolean {
  const column = cell.at[side] ?? 0;
  return [row - 1, row + 1].some((near) =>
    isCopy(cell.cells[side]?.formula, { row, column }, cellAt(merged.rows[side], near, column)?.formula, {
      row: near,
      column,
    }),
  );
}

/** A new row must have the chain's own formula: a blank row, a heading or a subtotal is passed over. */
function takesPart(cell: PlannedCell<unknown> | undefined, formula: string, isKnownRow: boolean): boolean {
  if (cell?.formula && skeletonOf(cell.formula) === skeletonOf(formula)) return true;
  const content = cell?.cells[cell.from.content];
  return isKnownRow && content !== undefined && isFilled(content) && !isText(content);
}
