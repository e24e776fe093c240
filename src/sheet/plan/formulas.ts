import type { Entity } from "../../align/entities.ts";
import { mapThree, otherSide, SIDES, type Side, type Sides, type Three } from "../../align/three.ts";
import type { FormulaChoice } from "../model.ts";
import { type Reference, referencesIn } from "../references.ts";
import { isSameFormula, type WorkbookShift } from "./translation.ts";

export interface Shifts {
  readonly baseToSide: Sides<WorkbookShift>;
  readonly toResult: Three<WorkbookShift>;
  readonly resultToSide: Sides<WorkbookShift>;
  /** Whether a side's reference names one cell, which the other side moved. */
  pointsAtMoved(reference: Reference, sheet: string | undefined, side: Side): boolean;
}

/** Merges formulas, for which following an insertion, a deletion or a new name is no edit. */
export class FormulaMerge {
  constructor(private readonly shifts: Shifts) {}

  choose(originals: Three<string | undefined>, sheets: Entity<string>): FormulaChoice {
    const { toResult, resultToSide } = this.shifts;
    const formulas = mapThree(
      originals,
      (formula, version) => formula && toResult[version].formula(formula, sheets[version]),
    );
    if (isSameFormula(formulas.ours, formulas.theirs)) return { side: "ours", formulas };
    const isAsBase = (side: Side): boolean => isSameFormula(formulas[side], formulas.base);
    const editors = SIDES.filter((side) => !isAsBase(side) && this.isEdit(originals, sheets, side));
    if (editors.length < 2) return { side: editors[0] ?? (isAsBase("ours") ? "ours" : "theirs"), formulas };

    // Where each side stretched a range over its own new rows, one of the ranges takes in the other.
    const covers = (side: Side): boolean => {
      const [formula, other] = [formulas[side], otherSide(side)];
      const resultSheet = toResult[side].reference({ sheet: sheets[side], corners: [] }, undefined)?.sheet;
      return (
        formula !== undefined &&
        originals.base !== undefined &&
        isSameFormula(resultToSide[other].formula(formula, resultSheet), originals[other])
      );
    };
    const [wider, ...rest] = SIDES.filter(covers);
    return { side: rest.length ? undefined : wider, formulas };
  }

  /** Whether a side's formula points at something that the other side deleted or moved. */
  isBroken(formula: string, sheet: string | undefined, side: Side): boolean {
    const { toResult, pointsAtMoved } = this.shifts;
    return referencesIn(formula).some(
      (reference) => !toResult[side].reference(reference, sheet) || pointsAtMoved(reference, sheet, side),
    );
  }

  isEdit(originals: Three<string | undefined>, sheets: Entity<string>, side: Side): boolean {
    return !isSameFormula(
      originals[side],
      originals.base && this.shifts.baseToSide[side].formula(originals.base, sheets.base),
    );
  }
}
