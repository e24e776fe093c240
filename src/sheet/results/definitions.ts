// Predicts what the merge makes of defined names and tables, since a formula that uses one depends on it.
import type { Entity } from "../../align/entities.ts";
import { mapThree, type Side, type Sides, type Three, VERSIONS } from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import type { SheetVersions, WorkbookPlan } from "../model.ts";
import type { Bounds } from "./area-index.ts";
import type { NameUse } from "./inputs.ts";

/** Sheets are called as in the version that has the name. */
export interface DefinedName {
  readonly name: string;
  /** Undefined if it holds in the whole workbook. */
  readonly sheet: string | undefined;
  /** In A1 notation, without the `=`. */
  readonly formula: string;
}

/** Its formula is its range, with the header and the totals. */
export interface Table extends DefinedName {
  readonly sheet: string;
  readonly columns: readonly string[];
}

/** A name or a table through the merge. */
export interface Definition<T> {
  /** In lower case. */
  readonly name: string;
  /** The number of its sheet in the plan, or -1. */
  readonly sheet: number;
  readonly versions: Sides<T | undefined>;
  /** The side that the result follows, and the formula there. */
  readonly side: Side;
  readonly formula: string | undefined;
  /** False if the result may get another formula, as the sides conflict or it grows over new records. */
  readonly isCertain: boolean;
}

export function mergeDefinitions<T extends DefinedName, C, L>(
  lists: Three<readonly T[]>,
  sheets: readonly SheetVersions<C, L>[],
  plan: WorkbookPlan<C, L>,
): Definition<T>[] {
  const found = new Map<string, { name: string; sheet: number; versions: Entity<T> }>();
  for (const version of VERSIONS)
    for (const item of lists[version]) {
      const name = item.name.toLowerCase();
      const sheet = item.sheet ? sheets.findIndex(({ grids }) => grids[version]?.name === item.sheet) : -1;
      cached(found, `${sheet} ${name}`, () => ({ name, sheet, versions: {} as Entity<T> })).versions[
        version
      ] = item;
    }
  return [...found.values()].map(({ name, sheet, versions: { base, ours, theirs } }) => {
    const originals = mapThree({ base, ours, theirs }, (item) => item?.formula);
    const homes = mapThree({ base, ours, theirs }, (item) => item?.sheet);
    const choice = plan.chooseFormula(originals, homes);
    const { side = ours ? "ours" : "theirs" } = choice;
    const [original, formula] = [originals[side], choice.formulas[side]];
    const isGrown =
      original &&
      formula !== choice.formulas.base &&
      plan.growingTranslations[side].formula(original, homes[side]) !== formula;
    const isCertain = choice.side !== undefined && !isGrown;
    return { name, sheet, versions: { ours, theirs }, side, formula, isCertain };
  });
}

/** The cells of a table, which lies in `whole`, that a formula in `row` reads. */
export function areaInTable({ columns }: Table, whole: Bounds, use: NameUse, row: number): Bounds {
  const named = use.columns.map((name) => columns.findIndex((column) => column.toLowerCase() === name));
  // Where the other side inserted or deleted a column, this side's list no longer says which is which.
  const isNamed = named.length > 0 && !named.includes(-1) && columns.length === whole.right - whole.left + 1;
  return {
    top: use.isThisRow ? row : whole.top,
    bottom: use.isThisRow ? row : whole.bottom,
    left: isNamed ? whole.left + Math.min(...named) : whole.left,
    right: isNamed ? whole.left + Math.max(...named) : whole.right,
  };
}
