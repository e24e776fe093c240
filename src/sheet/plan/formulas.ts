import type { Entity } from "../../align/entities.ts";
import {
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Sides,
  type Three,
  type Version,
} from "../../align/three.ts";
import type { Address } from "../address.ts";
import { AXES } from "../cells.ts";
import type { FormulaChoice } from "../model.ts";
import { copyFormula, type Reference, referencesIn, withoutReferences } from "../references.ts";
import { endOf, type Run } from "../runs.ts";
import { GrowingTranslation } from "./growing-ranges.ts";
import type { MergedWorkbook } from "./merged-sheet.ts";
import {
  isSameFormula,
  isSameReference,
  mapReferences,
  spanOf,
  type WorkbookShift,
  withSpan,
} from "./translation.ts";

/** A range that grew by more lines than this is not looked into, and counts as rewritten. */
const MOST_NEW_LINES = 100_000;

type Formulas = Three<string | undefined>;

/** Where a cell is in each version and in the result. */
export interface CellPlaces extends Three<Address | undefined> {
  readonly result: Address;
}

/** Whether filling the one formula to the other's place gives the other. */
export function isCopy(
  formula: string | undefined,
  from: Address | undefined,
  copy: string | undefined,
  to: Address | undefined,
): boolean {
  if (!formula || !copy || !from || !to) return false;
  return isSameFormula(copyFormula(formula, to.row - from.row, to.column - from.column), copy);
}

/** Merges formulas, for which following an insertion, a deletion, a move or a new name is no edit. */
export class FormulaMerge {
  readonly growingTranslations: Sides<GrowingTranslation>;

  constructor(
    readonly workbook: MergedWorkbook,
    readonly baseToSide: Sides<WorkbookShift>,
  ) {
    this.growingTranslations = mapSides((side) => new GrowingTranslation(workbook, side));
  }

  choose(originals: Formulas, sheets: Entity<string>, places?: CellPlaces): FormulaChoice {
    const { toResult } = this.workbook;
    const formulas = mapThree(
      originals,
      (formula, version) => formula && toResult[version].formula(formula, sheets[version]),
    );
    if (isSameFormula(formulas.ours, formulas.theirs)) return { side: "ours", formulas };
    const take = (side: Side, formula: string | undefined): FormulaChoice => ({
      side,
      formulas: { ...formulas, [side]: formula },
    });
    const grown = (side: Side): string | undefined =>
      originals[side] &&
      this.growingTranslations[side].formula(originals[side], sheets[side], places?.result);

    // A side's formula may differ from the base's because cells moved, because a range grew, or because it was rewritten.
    const changers = SIDES.filter((side) => !isSameFormula(formulas[side], formulas.base));
    const editors = changers.filter((side) => this.isEdit(originals, sheets, side));
    const home = toResult.base.nameOf(sheets.base);
    const growers = changers.filter((side) => this.#onlyGrew(formulas.base, formulas[side], home));
    const rewriters = editors.filter((side) => !growers.includes(side));
    const [rewriter, secondRewriter] = rewriters;
    if (!rewriter) {
      const side = growers[0] ?? SIDES.find((candidate) => !changers.includes(candidate)) ?? "ours";
      const union = unionOf([formulas.base, ...growers.map((grower) => formulas[grower])]);
      return take(side, isSameFormula(union, formulas[side]) ? formulas[side] : union);
    }
    if (editors.length === 1) return take(rewriter, grown(rewriter));

    // Both sides edited it.
    const isCopyOf = (version: Version, side: Side): boolean =>
      isCopy(originals[version], places?.[version], originals[side], places?.[side]);
    // After a sort or an insertion, a formula that reads its neighbours has new references and the old pattern.
    const patternKeeper = SIDES.find((side) => isCopyOf("base", side));
    if (patternKeeper && !isCopyOf("base", otherSide(patternKeeper)))
      return take(otherSide(patternKeeper), grown(otherSide(patternKeeper)));
    if (isCopyOf("ours", "theirs")) {
      const side = SIDES.find((candidate) =>
        isCopy(originals[candidate], places?.[candidate], formulas[candidate], places?.result),
      );
      if (side && followsItsCell(formulas, side, places)) return { side, formulas };
    }
    const other = otherSide(rewriter);
    const agree = secondRewriter
      ? isSameFormula(grown(rewriter), grown(other))
      : keepsGrowth(grown(rewriter), formulas[other], formulas.base);
    return agree ? take(rewriter, grown(rewriter)) : { side: undefined, formulas };
  }

  isEdit(originals: Formulas, sheets: Entity<string>, side: Side): boolean {
    return !isSameFormula(
      originals[side],
      originals.base && this.baseToSide[side].formula(originals.base, sheets.base),
    );
  }

  /** Whether the formula differs only by ranges that take in lines where the base had nothing. */
  #onlyGrew(before: string | undefined, after: string | undefined, home: string | undefined): boolean {
    if (!before?.includes(":") || !after || withoutReferences(before) !== withoutReferences(after))
      return false;
    const references = referencesIn(after);
    return referencesIn(before).every((old, index) => {
      const larger = references[index] as Reference;
      if (isSameReference(old, larger)) return true;
      const sheet = this.workbook.sheetNamed(old.sheet ?? home);
      if (!sheet || old.sheet !== larger.sheet || old.corners.length !== 2 || larger.corners.length !== 2)
        return false;
      return AXES.every((axis) => {
        const [inner, outer] = [spanOf(old, axis), spanOf(larger, axis)];
        if (!inner || !outer) return inner === outer;
        return linesAround(inner, outer)?.every((line) => !sheet.hasContent("base", axis, line));
      });
    });
  }
}

/** A cell that stays put and points far off, as to a closing balance, has no pattern that tells which row it means. */
function followsItsCell(formulas: Formulas, side: Side, places: CellPlaces | undefined): boolean {
  const { row = 0, column = 0 } = places?.result ?? {};
  if (SIDES.some((one) => places?.[one]?.row !== row || places[one].column !== column)) return true;
  const others = referencesIn(formulas[otherSide(side)] ?? "");
  return referencesIn(formulas[side] ?? "").every(
    (reference, index) =>
      isSameReference(reference, others[index] ?? reference) ||
      (reference.sheet === undefined &&
        reference.corners.some((corner) => Math.abs((corner.row ?? row) - row) <= 1)),
  );
}

/** Undefined if `outer` does not hold `inner`. */
function linesAround(inner: Run, outer: Run): number[] | undefined {
  const [above, below] = [inner.start - outer.start, endOf(outer) - endOf(inner)];
  if (above < 0 || below < 0 || above + below > MOST_NEW_LINES) return undefined;
  return Array.from(
    { length: above + below },
    (_, index) => outer.start + index + (index < above ? 0 : inner.count),
  );
}

/** Of formulas that differ only in the size of their ranges, the one whose ranges hold them all. */
function unionOf([first, ...others]: readonly (string | undefined)[]): string | undefined {
  const references = others.map((formula) => referencesIn(formula ?? ""));
  let index = 0;
  return (
    first &&
    mapReferences(first, (reference) => {
      const all = [reference, ...references.flatMap((list) => list[index] ?? [])];
      index++;
      return AXES.reduce((union, axis) => {
        const spans = all.flatMap((one) => spanOf(one, axis) ?? []);
        const start = Math.min(...spans.map((span) => span.start));
        return spans.length
          ? withSpan(union, axis, { start, count: Math.max(...spans.map(endOf)) - start })
          : union;
      }, reference);
    })
  );
}

/** Whether a rewritten formula has each range that grew on the other side, in place of the smaller one. */
function keepsGrowth(
  rewritten: string | undefined,
  larger: string | undefined,
  base: string | undefined,
): boolean {
  const [kept, grown] = [referencesIn(rewritten ?? ""), referencesIn(larger ?? "")];
  const isAmong = (references: readonly Reference[], reference: Reference): boolean =>
    references.some((other) => isSameReference(other, reference));
  return referencesIn(base ?? "").every((old, index) => {
    const now = grown[index] ?? old;
    return isSameReference(old, now) || (isAmong(kept, now) && !isAmong(kept, old));
  });
}
