import { LAST_COLUMN, LAST_ROW } from "../address.ts";
import { LOST_REFERENCE, type Reference, rewriteReferences, spellReference } from "../references.ts";
import type { Shift } from "./bands.ts";

/** What became of one sheet. */
export interface SheetShift {
  /** Its new name. */
  readonly name: string | undefined;
  readonly rows: Shift;
  readonly columns: Shift;
}

/** Finds a sheet by its old name, or the formula's own sheet by undefined. */
export type ShiftOf = (sheet: string | undefined) => SheetShift | undefined;

/** The formula as a spreadsheet would rewrite it after those insertions, deletions and renamings. */
export function shiftFormula(formula: string, shiftOf: ShiftOf): string {
  return rewriteReferences(formula, (reference) => {
    const shifted = shiftReference(reference, shiftOf);
    return shifted ? spellReference(shifted) : LOST_REFERENCE;
  });
}

/** Undefined if all that it referred to was deleted. */
export function shiftReference(reference: Reference, shiftOf: ShiftOf): Reference | undefined {
  const { sheet, corners } = reference;
  const shift = shiftOf(sheet);
  if (!shift) return reference;
  const [first, last] = [corners[0], corners.at(-1)];
  const rows = shiftEnds(shift.rows, first?.row, last?.row, LAST_ROW);
  const columns = shiftEnds(shift.columns, first?.column, last?.column, LAST_COLUMN);
  if (!rows || !columns) return undefined;
  return {
    sheet: sheet && (shift.name ?? sheet),
    corners: corners.map((corner, index) => ({ ...corner, row: rows[index], column: columns[index] })),
  };
}

function shiftEnds(
  shift: Shift,
  first: number | undefined,
  last: number | undefined,
  edge: number,
): number[] | undefined {
  if (first === undefined || last === undefined) return [];
  if (first > last) return shift.range(last, first)?.reverse();
  const ends = shift.range(first, last);
  // A range that reaches the edge of the grid still does afterwards, and none grows past it.
  return ends && last <= edge && (last === edge || ends[1] > edge) ? [ends[0], edge] : ends;
}
