// After rows changed places, or a deleted one was kept, a running total that is regular on both sides is filled
// down again, as a person would do.
import { SIDES, type Side } from "../../align/three.ts";
import { cellAt } from "../cells.ts";
import type { PlannedCell } from "../model.ts";
import type { Reference } from "../references.ts";
import { type Corner, copyFormula, referencesIn } from "../references.ts";
import type { SheetContext } from "./sheet-context.ts";
import { type PendingRow, revise } from "./sheet-context.ts";
import { mapReferences } from "./translation.ts";

/** Formulas are compared as they would read in this row. */
const MODEL_ROW = 2;

interface Entry<C> {
  readonly row: PendingRow<C>;
  readonly cell: PlannedCell<C>;
  /** One for each side that has the row. */
  readonly patterns: readonly Pattern[];
}

interface Pattern {
  readonly formula: string;
  /** Whether it is the first total, which reads none above. */
  readonly isFirst: boolean;
}

/** Returns the cells of the running totals that it filled down. */
export function refillRunningTotals<C>(
  rows: readonly PendingRow<C>[],
  sheet: SheetContext<C>,
): PlannedCell<C>[] {
  const wereMoved = SIDES.some((side) => sheet.changes[side].rows.alignment.some(({ isMoved }) => isMoved));
  const keepsDeleted = sheet.merged.layout.rows.some(({ at }) => at.base && !(at.ours && at.theirs));
  if (!wereMoved && !keepsDeleted) return [];
  const totals: Entry<C>[][] = [];
  const latest = new Map<number, Entry<C>[]>();
  for (const row of rows) {
    for (const cell of row.cells) {
      if (!cell.formula || row.count > 1 || cell.count > 1) continue;
      const holders = SIDES.filter((side) => row.at[side]);
      const patterns = holders.flatMap((side) => patternOf(cell, row, side, sheet) ?? []);
      if (patterns.length < holders.length) continue;
      let entries = latest.get(cell.start);
      if (!entries || entries.at(-1)?.row.start !== row.start - 1) {
        entries = [];
        latest.set(cell.start, entries);
        totals.push(entries);
      }
      entries.push({ row, cell, patterns });
    }
  }
  return totals.flatMap(refill);
}

function refill<C>(entries: readonly Entry<C>[]): PlannedCell<C>[] {
  const patterns = entries.flatMap((entry) => entry.patterns);
  const formulasOf = (areFirst: boolean): string[] => [
    ...new Set(patterns.filter(({ isFirst }) => isFirst === areFirst).map(({ formula }) => formula)),
  ];
  const [firsts, others] = [formulasOf(true), formulasOf(false)];
  if (others.length !== 1 || firsts.length > 1) return [];
  return entries.flatMap(({ row, cell }, index) => {
    const pattern = index === 0 ? firsts[0] : others[0];
    if (!pattern) return [];
    const formula = copyFormula(pattern, row.start - MODEL_ROW, 0);
    if (formula === cell.formula) return cell;
    const refilled = { ...cell, formula };
    revise(row, refilled);
    return refilled;
  });
}

/** Undefined unless that side's cell is part of a running total, and reads only its own row, the one above and fixed rows. */
function patternOf<C>(
  cell: PlannedCell<C>,
  row: PendingRow<C>,
  side: Side,
  sheet: SheetContext<C>,
): Pattern | undefined {
  const [original, ownRow = 0, column] = [cell.cells[side]?.formula, row.at[side], cell.at[side]];
  const formulaIn = (line: number): string => cellAt(sheet.merged.rows[side], line, column)?.formula ?? "";
  const readsAbove = (line: number): boolean =>
    referencesIn(formulaIn(line)).some(
      (reference) =>
        reference.sheet === undefined &&
        reference.corners.every(
          (corner) => !corner.isRowFixed && corner.row === line - 1 && corner.column === column,
        ),
    );
  if (!original) return undefined;
  const isFirst = !readsAbove(ownRow);
  if (isFirst && (formulaIn(ownRow - 1) || !readsAbove(ownRow + 1))) return undefined;

  const isNear: CornerTest = (reference, { isRowFixed, row: read }) =>
    reference.sheet === undefined && !isRowFixed && (read === ownRow || (!isFirst && read === ownRow - 1));
  const isRegular = referencesIn(original).every((reference) =>
    reference.corners.every((corner) => isNear(reference, corner) || corner.isRowFixed),
  );
  if (!isRegular) return undefined;
  const { formula, isWhole } = keepingRowDistances(original, isNear, [ownRow, MODEL_ROW], side, sheet);
  return isWhole ? { formula, isFirst } : undefined;
}

export type CornerTest = (reference: Reference, corner: Corner) => boolean;

/**
 * A side's formula for the result, moved from one row to another. The corners that are `isNear` keep their distance from
 * it, and the others follow their cells. `isWhole` is false if any of those is gone.
 */
export function keepingRowDistances(
  original: string,
  isNear: CornerTest,
  [from, to]: readonly [number, number],
  side: Side,
  { formulas, names }: SheetContext,
): { formula: string; isWhole: boolean } {
  let isWhole = true;
  const formula = mapReferences(original, (reference) => {
    // The formula's own row is sure to be in the result.
    const inOwnRow = reference.corners.map((corner) =>
      isNear(reference, corner) ? { ...corner, row: from } : corner,
    );
    const moved = formulas.workbook.toResult[side].reference(
      { ...reference, corners: inOwnRow },
      names[side],
    );
    isWhole &&= moved !== undefined;
    if (!moved) return undefined;
    const corners = moved.corners.map((corner, index) => {
      const own = reference.corners[index] as Corner;
      return isNear(reference, own) ? { ...corner, row: to + (own.row ?? 0) - from } : corner;
    });
    return { ...moved, corners };
  });
  return { formula, isWhole };
}
