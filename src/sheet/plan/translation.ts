import { cached } from "../../support/collections.ts";
import { type Band, Shift } from "../identity/bands.ts";
import { type SheetShift, shiftReference } from "../identity/shift-formula.ts";
import type { Translation } from "../model.ts";
import { LOST_REFERENCE, type Reference, rewriteReferences, spellReference } from "../references.ts";

/** What becomes of one sheet. Without a new name it is gone. */
export interface SheetMove {
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly rows: readonly Band[];
  readonly columns: readonly Band[];
}

/** Takes references from one state of a workbook to another. */
export class WorkbookShift implements Translation {
  readonly isIdentity: boolean;
  readonly #sheets = new Map<string, SheetShift>();
  readonly #formulas = new Map<string | undefined, Map<string, string>>();

  constructor(moves: readonly SheetMove[]) {
    for (const { from, to, rows, columns } of moves)
      if (from !== undefined)
        this.#sheets.set(from.toLowerCase(), {
          name: to,
          rows: new Shift(rows),
          columns: new Shift(columns),
        });
    const staysPut = ({ before, after }: Band): boolean => before === after;
    this.isIdentity = moves.every(
      ({ from, to, rows, columns }) =>
        from === undefined || (from === to && rows.every(staysPut) && columns.every(staysPut)),
    );
  }

  reference(reference: Reference, sheet: string | undefined): Reference | undefined {
    const shiftOf = (name: string | undefined): SheetShift | undefined =>
      this.#sheets.get((name ?? sheet)?.toLowerCase() ?? "");
    const shift = shiftOf(reference.sheet);
    if (shift) return shift.name === undefined ? undefined : shiftReference(reference, shiftOf);
    // A range through several sheets follows their names only, as an insertion in one of them does not move it.
    const ends = reference.sheet?.split(":").map((name) => shiftOf(name)?.name ?? name);
    return { ...reference, sheet: ends?.join(":") };
  }

  areas(reference: Reference, sheet: string | undefined): Reference[] {
    return [this.reference(reference, sheet) ?? []].flat();
  }

  formula(formula: string, sheet: string | undefined): string {
    if (this.isIdentity) return formula;
    return cached(
      cached(this.#formulas, sheet, () => new Map()),
      formula,
      () => {
        const shifted = rewriteReferences(formula, (reference) => {
          const result = this.reference(reference, sheet);
          return result ? spellReference(result) : LOST_REFERENCE;
        });
        return isSameFormula(shifted, formula) ? formula : shifted;
      },
    );
  }
}

/** Whatever the quoting of sheet names. */
export function isSameFormula(left: string | undefined, right: string | undefined): boolean {
  if (left === right || left === undefined || right === undefined) return left === right;
  const respell = (formula: string): string =>
    rewriteReferences(formula, (reference) => spellReference(reference));
  return (left.includes("!") || /[a-z]/.test(left + right)) && respell(left) === respell(right);
}
