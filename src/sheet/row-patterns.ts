// A formula that was filled down and reads only its own row differs from the one above in nothing but the row's number.
import { rewriteReferences, spellReference } from "./references.ts";

/** The text around the row numbers of such a formula. */
export type RowPattern = readonly string[];

/** Stands for a row's number in a formula. No XML can hold it. */
const GAP = "\0";
/** In a column of other formulas, only one row in so many is searched for the start of a fill. */
const RETRY_EVERY = 16;

export function spellPattern(pattern: RowPattern, row: number): string {
  return pattern.join(String(row));
}

/** Parses only the first formula of a fill, if it is asked from the top down. */
export class RowPatterns {
  readonly #lastByColumn = new Map<number, RowPattern | undefined>();

  /** Undefined if it is not known to refer to its own row only. The formulas of one fill give one object. */
  of(formula: string, row: number, column: number): RowPattern | undefined {
    const last = this.#lastByColumn.get(column);
    if (last && spellPattern(last, row) === formula) return last;
    if (!last && this.#lastByColumn.has(column) && row % RETRY_EVERY !== 0) return undefined;
    const pattern = patternOf(formula, row);
    this.#lastByColumn.set(column, pattern);
    return pattern;
  }
}

function patternOf(formula: string, row: number): RowPattern | undefined {
  const pattern = rewriteReferences(formula, (reference) => {
    const isInRow = reference.sheet === undefined && reference.corners.every((corner) => corner.row === row);
    return isInRow ? spellReference(reference, () => GAP) : "";
  }).split(GAP);
  return spellPattern(pattern, row) === formula ? pattern : undefined;
}
