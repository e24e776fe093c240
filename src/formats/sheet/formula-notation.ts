import { cached } from "../../support/collections.ts";
import type { Cell } from "../outline.ts";
import { type Reference, rewriteReferences, skeletonOf, spellReference } from "./references.ts";

/** In so many rows a reference must follow one pattern before the pattern is written in its place. */
const LEAST_FILL = 4;
/** Rows are seldom inserted between a formula and a cell this near. */
const NEAR = 3;
const STEPS = ["same", "next"];

/** One row number in one formula. `patterns` are the ways to write it without the number, best first. */
interface RowMention {
  readonly row: number;
  readonly patterns: readonly Pattern[];
}

interface Pattern {
  readonly spelling: string;
  uses: number;
}

/** What is known of the formulas in one column that differ only in their references. */
interface Family {
  readonly patterns: Map<string, Pattern>;
  previous: readonly RowMention[];
}

/**
 * Writes filled-down formulas so that inserting a row does not change them all. `B[r]` and `B[r-1]` count from the
 * formula's own row. `$B$[same]` and `Data!B[next]` count from the same reference in the like formula above.
 */
export class FormulaNotation {
  readonly #mentions = new Map<Cell, readonly RowMention[]>();
  readonly #families = new Map<string, Family>();

  constructor(rows: readonly { row: number; cells: readonly Cell[] }[]) {
    for (const { row, cells } of rows) {
      for (const cell of cells) if (cell.formula) this.#study(cell, cell.formula, row);
    }
  }

  spell(cell: Cell): string | undefined {
    const spellings = (cell.formula ? this.#mentions.get(cell) : undefined)?.map(
      ({ patterns }) => patterns.find(({ uses }) => uses >= LEAST_FILL)?.spelling,
    );
    if (!cell.formula || !spellings?.some(Boolean)) return cell.formula;
    let index = 0;
    return rewriteReferences(cell.formula, (reference) =>
      spellReference(reference, (row) => spellings[index++] ?? String(row)),
    );
  }

  #study(cell: Cell, formula: string, ownRow: number): void {
    const references: Reference[] = [];
    const skeleton = skeletonOf(formula, references);
    const family = cached(
      this.#families,
      `${cell.column} ${skeleton}`,
      (): Family => ({
        patterns: new Map(),
        previous: [],
      }),
    );
    const mentions: RowMention[] = [];
    const use = (name: string, isStep = false): Pattern => {
      const key = `${mentions.length} ${name}`;
      // A step is first seen in the second row of a fill.
      const pattern = cached(family.patterns, key, () => ({ spelling: `[${name}]`, uses: Number(isStep) }));
      pattern.uses++;
      return pattern;
    };
    for (const { sheet, corners } of references) {
      for (const { row, isRowFixed } of corners) {
        if (row === undefined) continue;
        const distance = row - ownRow;
        const isNear = !isRowFixed && sheet === undefined && Math.abs(distance) <= NEAR;
        const step = STEPS[row - (family.previous[mentions.length]?.row ?? Number.NaN)];
        const patterns = isNear ? [use(`r${distance > 0 ? "+" : ""}${distance || ""}`)] : [];
        mentions.push({ row, patterns: step ? [...patterns, use(step, true)] : patterns });
      }
    }
    family.previous = mentions;
    this.#mentions.set(cell, mentions);
  }
}
