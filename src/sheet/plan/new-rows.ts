// A row that one side added takes part in what the other side did to the columns around it.
import { mapSides, otherSide, SIDES, type Side } from "../../align/three.ts";
import { hasContent, haveSameStyle, isFilled } from "../cells.ts";
import { changedProperties, describeContent, formatOf } from "../describe.ts";
import type { PlannedCell } from "../model.ts";
import { copyFormula, referencesIn } from "../references.ts";
import { endOf, overlapping } from "../runs.ts";
import { raiseOnCells } from "./cell-conflicts.ts";
import { isCopy } from "./formulas.ts";
import type { SheetContext } from "./sheet-context.ts";
import { isFilledTo, isWrittenBy, type PendingRow, plannedAt, revise } from "./sheet-context.ts";
import { isSameFormula, mapReferences } from "./translation.ts";

/** A wider run of equal cells is the empty rest of its row. */
const MOST_COLUMNS = 256;

/** Consecutive rows that one side added, and the old rows on either side of them, nearest first. */
interface NewRows<C> {
  readonly adder: Side;
  readonly rows: PendingRow<C>[];
  readonly above: readonly PendingRow<C>[];
  readonly below: readonly PendingRow<C>[];
}

export function extendToNewRows<C>(rows: readonly PendingRow<C>[], sheet: SheetContext<C>): void {
  for (const group of findNewRows(rows, sheet)) {
    extendFormats(group, sheet);
    extendFormulas(group, sheet);
  }
}

function findNewRows<C>(rows: readonly PendingRow<C>[], { merged }: SheetContext<C>): NewRows<C>[] {
  const isOld = (row: PendingRow<C> | undefined): boolean =>
    Boolean(
      row?.at.ours &&
        row.at.theirs &&
        row.count === 1 &&
        hasContent(overlapping(merged.rows.base, row.at.base)),
    );
  const groups: NewRows<C>[] = [];
  for (let start = 0, end = 0; start < rows.length; start = end + 1) {
    for (end = start; end < rows.length && !isOld(rows[end]); ) end++;
    if (end === start) continue;
    const between = rows.slice(start, end);
    const hasBlank = (part: readonly PendingRow<C>[]): boolean =>
      part.some((row) => row.at.base && !SIDES.some((side) => merged.hasContent(side, "rows", row.start)));
    for (const adder of SIDES) {
      const isAdded = (row: PendingRow<C>): boolean =>
        row.count === 1 &&
        (merged.isAddedBy(adder, "rows", row.start) || (!row.at.base && !row.at[otherSide(adder)]));
      const added = between.filter(isAdded);
      if (added.length === 0) continue;
      // An old blank row ends a list.
      const above = hasBlank(between.slice(0, between.findLastIndex(isAdded)))
        ? []
        : [rows[start - 1], rows[start - 2]];
      const below = hasBlank(between.slice(between.findIndex(isAdded))) ? [] : [rows[end], rows[end + 1]];
      const old = (near: readonly (PendingRow<C> | undefined)[]): PendingRow<C>[] =>
        near.filter(isOld) as PendingRow<C>[];
      groups.push({ adder, rows: added, above: old(above), below: old(below) });
    }
  }
  return groups;
}

/** A format that the other side gave to two neighbours reaches a new cell that had the same format as they. */
function extendFormats<C>({ adder, rows, above, below }: NewRows<C>, sheet: SheetContext<C>): void {
  // A spreadsheet gives a new row the formats of the row above. Only under a heading do those below count.
  const pairs = [[above[0], below[0]], above, above.length < 2 ? below : []].filter(
    (pair): pair is [PendingRow<C>, PendingRow<C>] => Boolean(pair[0] && pair[1]),
  );
  for (const [model, second] of pairs)
    for (const neighbour of model.cells)
      if (areBothRestyled(neighbour, second, adder, sheet))
        for (const row of rows) copyFormat(neighbour, row, adder, sheet);
}

/** Whether the other side gave a cell a new format, and the one in the `second` row the same. */
function areBothRestyled<C>(
  { start, count, cells, at }: PlannedCell<C>,
  second: PendingRow<C>,
  adder: Side,
  { merged, grids }: SheetContext<C>,
): boolean {
  const other = otherSide(adder);
  const isRestyled = !haveSameStyle(cells[other], cells.base) && !haveSameStyle(cells[other], cells[adder]);
  if (!at[other] || !isRestyled || count > MOST_COLUMNS) return false;
  const secondCell = merged.cellAt(other, second.start, start);
  if (haveSameStyle(secondCell, merged.cellAt("base", second.start, start))) return false;
  const [format, secondFormat] = [formatOf(grids[other], cells[other]), formatOf(grids[other], secondCell)];
  return changedProperties(formatOf(grids.base, cells.base), format).every(
    (name) => secondFormat[name] === format[name],
  );
}

function copyFormat<C>(
  neighbour: PlannedCell<C>,
  row: PendingRow<C>,
  adder: Side,
  { merged }: SheetContext<C>,
): void {
  const other = otherSide(adder);
  for (let column = neighbour.start; column < endOf(neighbour); column++) {
    const cell = plannedAt(row, column, merged, adder);
    const isUsedByOther = isFilled(cell.cells[other]) || cell.cells[other]?.note;
    if (isUsedByOther || !haveSameStyle(cell.cells[adder], neighbour.cells.base)) continue;
    const cells = { ...cell.cells, [other]: neighbour.cells[other] };
    revise(row, { ...cell, cells, from: { content: adder, style: other, note: adder } });
  }
}

/** A formula that the other side filled down belongs in a new record that has the column's old one, or none. */
function extendFormulas<C>({ adder, rows, above, below }: NewRows<C>, sheet: SheetContext<C>): void {
  const other = otherSide(adder);
  const done = new Set<number>();
  for (const [model, second] of [above, below]) {
    if (!model || !second) continue;
    for (const neighbour of model.cells) {
      const column = neighbour.start;
      const next = overlapping(second.cells, column);
      const isFilledDown =
        isWrittenBy(other, neighbour, sheet) &&
        next !== undefined &&
        isWrittenBy(other, next, sheet) &&
        isFilledTo(
          neighbour.cells[other]?.formula,
          model.at[other],
          next.cells[other]?.formula,
          second.at[other],
        );
      // After a sort, a formula that reads the row above is the old one still.
      const isOldPattern = isCopy(
        neighbour.cells.base?.formula,
        { row: model.at.base ?? 0, column: neighbour.at.base ?? 0 },
        neighbour.cells[other]?.formula,
        { row: model.at[other] ?? 0, column: neighbour.at[other] ?? 0 },
      );
      if (!isFilledDown || isOldPattern || done.has(column)) continue;
      done.add(column);
      const records = rows.filter((row) => lacksPattern(row, model, neighbour, adder, sheet));
      // Excel, too, extends a column's formula to records typed under a list. A row further up may be meant to differ.
      if (records.length > 0) fillDown(records, model, neighbour, adder, below.length === 0, sheet);
    }
  }
}

/** Whether the row has what the column had before, and the cells that the new formula reads in its own row. */
function lacksPattern<C>(
  row: PendingRow<C>,
  model: PendingRow<C>,
  neighbour: PlannedCell<C>,
  adder: Side,
  { merged }: SheetContext<C>,
): boolean {
  const [own, old] = [merged.cellAt(adder, row.start, neighbour.start), neighbour.cells[adder]];
  const column = neighbour.start;
  const isAsBefore = own?.formula
    ? isFilledTo(old?.formula, model.at[adder], own.formula, row.at[adder])
    : !isFilled(own) && !isFilled(old);
  const inputs = referencesIn(neighbour.formula ?? "").flatMap(({ sheet, corners }) =>
    corners.filter((corner) => sheet === undefined && corner.row === model.start),
  );
  const hasInput = inputs.some(({ column: input = 0 }) => isFilled(merged.cellAt(adder, row.start, input)));
  const isAlready = isSameFormula(overlapping(row.cells, column)?.formula, patternIn(row, model, neighbour));
  return isAsBefore && !isAlready && (hasInput || Boolean(own?.formula));
}

/** The model's formula, filled to the row. It reads "the row above" even where the merge has parted the model from that. */
export function patternIn<C>(
  row: PendingRow<C>,
  model: PendingRow<C>,
  { formula = "", from, cells }: PlannedCell<C>,
): string {
  const originals = referencesIn(cells[from.content]?.formula ?? "");
  const ownRow = model.at[from.content] ?? 0;
  let index = 0;
  const asWritten = mapReferences(formula, (reference) => {
    const original = originals[index++];
    const corners = reference.corners.map((corner, at) => {
      const distance = (original?.corners[at]?.row ?? Number.NaN) - ownRow;
      const isNear = reference.sheet === undefined && !corner.isRowFixed && Math.abs(distance) === 1;
      return isNear ? { ...corner, row: model.start + distance } : corner;
    });
    return { ...reference, corners };
  });
  return copyFormula(asWritten, row.start - model.start, 0);
}

/** Unless the rows are under the list, whether they get the formula is a conflict. */
function fillDown<C>(
  rows: readonly PendingRow<C>[],
  model: PendingRow<C>,
  neighbour: PlannedCell<C>,
  adder: Side,
  isUnderList: boolean,
  sheet: SheetContext<C>,
): void {
  const [other, first] = [otherSide(adder), rows[0] as PendingRow<C>];
  const anchor = plannedAt(first, neighbour.start, sheet.merged, adder);
  const values = mapSides((side) =>
    side === other
      ? `=${patternIn(first, model, neighbour)}, filled down the column`
      : `${describeContent(sheet.grids[adder], anchor.cells[adder], anchor.formula)} in a new row`,
  );
  const extent = { ...first, count: (rows.at(-1)?.start ?? 0) - first.start + 1 };
  const { chosen, conflictNote } = isUnderList
    ? { chosen: other, conflictNote: [] }
    : raiseOnCells({ row: extent, at: anchor.at }, anchor, values, sheet);
  for (const row of rows) {
    let cell = plannedAt(row, neighbour.start, sheet.merged, adder);
    if ((chosen ?? "ours") === other) {
      const style = cell.cells[adder] ? cell.from.style : other;
      const cells = { ...cell.cells, [other]: neighbour.cells[other] };
      cell = {
        ...cell,
        cells,
        from: { content: other, style, note: adder },
        formula: patternIn(row, model, neighbour),
      };
    }
    revise(row, row === first && !chosen ? { ...cell, conflicts: ["content"], conflictNote } : cell);
  }
}
