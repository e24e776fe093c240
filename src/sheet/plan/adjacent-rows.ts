// A formula that was filled down may read the row above or below, as a running total does. Where the merge gives
// its row another neighbour, it is made to read that one. The way in is `relinkAdjacentRows`.
import { otherSide, SIDES, type Side } from "../../align/three.ts";
import { cellAt, isFilled, isText } from "../cells.ts";
import type { PlannedCell } from "../model.ts";
import { type Corner, referencesIn, withoutReferences } from "../references.ts";
import { overlapping } from "../runs.ts";
import { isCopy } from "./formulas.ts";
import { patternIn } from "./new-rows.ts";
import type { CornerTest } from "./running-totals.ts";
import { keepingRowDistances, refillRunningTotals } from "./running-totals.ts";
import type { SheetContext } from "./sheet-context.ts";
import { inResult, isFilledTo, isWrittenBy, type PendingRow, revise } from "./sheet-context.ts";
import { isSameFormula } from "./translation.ts";

type Direction = 1 | -1;

export interface Relinking {
  /** Cells that now read their new neighbour. */
  readonly linked: Set<PlannedCell<unknown>>;
  /** New formulas that cannot be linked, with what the other side did to them. */
  readonly unlinkable: Map<PlannedCell<unknown>, string>;
}

export function relinkAdjacentRows<C>(rows: readonly PendingRow<C>[], sheet: SheetContext<C>): Relinking {
  const relinking: Relinking = { linked: new Set(), unlinkable: new Map() };
  rows.forEach((row, index) => {
    for (const direction of [-1, 1] as const) {
      const neighbour = rows[index + direction];
      if (!neighbour || row.count > 1 || neighbour.count > 1) continue;
      if (SIDES.every((side) => areNeighbours(side, row, neighbour, direction))) continue;
      for (const cell of row.cells) {
        if (!cell.formula || cell.count > 1) continue;
        link(cell, row, neighbour, direction, sheet, relinking);
        const below = rows[index + 1];
        if (direction < 0 && below) linkFirstTotal(cell, [neighbour, row, below], sheet, relinking);
      }
    }
  });
  for (const cell of refillRunningTotals(rows, sheet)) relinking.linked.add(cell);
  return relinking;
}

function areNeighbours<C>(
  side: Side,
  row: PendingRow<C>,
  neighbour: PendingRow<C>,
  direction: Direction,
): boolean {
  return neighbour.at[side] === (row.at[side] ?? Number.NaN) + direction;
}

function link<C>(
  cell: PlannedCell<C>,
  row: PendingRow<C>,
  neighbour: PendingRow<C>,
  direction: Direction,
  sheet: SheetContext<C>,
  relinking: Relinking,
): void {
  const side = cell.from.content;
  const other = otherSide(side);
  const { merged, names, formulas } = sheet;
  const [original, ownRow] = [cell.cells[side]?.formula, row.at[side]];
  if (!original || !ownRow || areNeighbours(side, row, neighbour, direction)) return;
  const isLink: CornerTest = (reference, corner) =>
    reference.sheet === undefined && !corner.isRowFixed && corner.row === ownRow + direction;
  const hasLink = referencesIn(original).some((reference) =>
    reference.corners.some((corner) => isLink(reference, corner)),
  );
  const isCopiedByOther = isCopy(
    original,
    { row: ownRow, column: cell.at[side] ?? 0 },
    merged.cellAt(other, neighbour.start, cell.start)?.formula,
    { row: neighbour.at[other] ?? 0, column: cell.at[other] ?? 0 },
  );
  if (!hasLink || !(isCopiedByOther || isFilledDown(cell, ownRow, side, sheet))) return;

  const isLeftByOther =
    areNeighbours(other, row, neighbour, direction) &&
    isSameFormula(inResult(cell.cells[other]?.formula, other, sheet), cell.formula);
  if (isLeftByOther) return;

  const oldNeighbour = {
    sheet: undefined,
    corners: [{ row: ownRow + direction, column: undefined, isRowFixed: false, isColumnFixed: false }],
  };
  const isReordered =
    row.at[other] &&
    neighbour.at[side] &&
    [row, neighbour].every(({ start }) => merged.hasContent("base", "rows", start)) &&
    formulas.workbook.toResult[side].reference(oldNeighbour, names[side]);
  if (isReordered) {
    if (isWrittenBy(side, cell, sheet)) relinking.unlinkable.set(cell, "(reordered the rows that it reads)");
    return;
  }
  if (!takesPart(overlapping(neighbour.cells, cell.start), original, neighbour.at[side] !== undefined))
    return;

  const linked = {
    ...cell,
    formula: keepingRowDistances(original, isLink, [ownRow, row.start], side, sheet).formula,
  };
  revise(row, linked);
  relinking.linked.add(linked);
}

/** The first total reads no row above. Once the other side has put a record there, it is no longer the first. */
function linkFirstTotal<C>(
  cell: PlannedCell<C>,
  [above, row, below]: readonly [PendingRow<C>, PendingRow<C>, PendingRow<C>],
  sheet: SheetContext<C>,
  relinking: Relinking,
): void {
  const side = cell.from.content;
  const { merged } = sheet;
  if (!merged.isAddedBy(otherSide(side), "rows", above.start)) return;
  const [ownRow = 0, column = 0, starting = ""] = [row.at[side], cell.at[side], cell.cells[side]?.formula];
  const cellsReadBy = (formula: string | undefined): Corner[] =>
    referencesIn(formula ?? "").flatMap((reference) =>
      reference.sheet === undefined ? reference.corners : [],
    );
  const readsAbove = (formula: string | undefined, home: number): boolean =>
    cellsReadBy(formula).some((read) => !read.isRowFixed && read.row === home - 1 && read.column === column);
  const next = overlapping(below.cells, cell.start);
  const continuing = next?.cells[side]?.formula;
  const isFirstTotal =
    readsAbove(cellAt(merged.rows[side], ownRow + 1, column)?.formula, ownRow + 1) &&
    cellsReadBy(starting).every((read) => read.row !== ownRow - 1) &&
    !cellAt(merged.rows[side], ownRow - 1, column)?.formula;
  if (!isFirstTotal || !next?.formula || !continuing) return;

  const first = overlapping(above.cells, cell.start)?.formula;
  if (first && [starting, continuing].map(withoutReferences).includes(withoutReferences(first))) {
    const linked = { ...cell, formula: patternIn(row, below, next) };
    revise(row, linked);
    relinking.linked.add(linked);
    return;
  }
  const hasAmount = cellsReadBy(cell.formula).some(({ row: read, column: input = 0 }) => {
    const amount = merged.cellAt(otherSide(side), above.start, input);
    return read === row.start && amount && isFilled(amount) && !isText(amount);
  });
  if (hasAmount && isWrittenBy(side, cell, sheet))
    relinking.unlinkable.set(cell, "(added a row above the first that it reads)");
}

/** Whether the cell above or below has the same formula, on the cell's own side. */
function isFilledDown<C>(
  cell: PlannedCell<C>,
  row: number,
  side: Side,
  { merged }: SheetContext<C>,
): boolean {
  return [row - 1, row + 1].some((near) =>
    isFilledTo(cell.cells[side]?.formula, row, cellAt(merged.rows[side], near, cell.at[side])?.formula, near),
  );
}

/** A new row must have the same formula as its neighbour: a blank row, a heading or a subtotal is passed over. */
function takesPart(cell: PlannedCell<unknown> | undefined, formula: string, isKnownRow: boolean): boolean {
  if (cell?.formula && withoutReferences(cell.formula) === withoutReferences(formula)) return true;
  const content = cell?.cells[cell.from.content];
  return isKnownRow && content !== undefined && isFilled(content) && !isText(content);
}
