import type { Cell } from "../../flow/outline.ts";
import { type Corner, rewriteReferences, spellReference } from "../../sheet/references.ts";
import { cached } from "../../support/collections.ts";

/** In so many rows a reference must follow one pattern before the pattern is written in its place. */
const LEAST_FILL = 4;
/** By distance from the formula's row. Rows are seldom inserted between a formula and a cell this near. */
const NEARBY = ["[r-3]", "[r-2]", "[r-1]", "[r]", "[r+1]", "[r+2]", "[r+3]"];
const OWN_ROW = NEARBY.indexOf("[r]");
/** By distance from the matching reference above. */
const FROM_ABOVE = ["[same]", "[next]"];

/** Stands for a row's number in a formula. No XML can hold it. */
const GAP = "\0";

/** The references down one column that have the same place in their formulas and point into the same column. */
class ReferenceSeries {
  previousRow = Number.NaN;
  /** A distance from above is first seen in the second row of a fill, so its count starts at one. */
  readonly uses = new Map(FROM_ABOVE.map((fromAbove) => [fromAbove, 1]));

  isFill(pattern: string | undefined): boolean {
    return pattern !== undefined && (this.uses.get(pattern) ?? 0) >= LEAST_FILL;
  }
}

/** A row that a formula mentions, and the ways to write it without its number. */
interface RowReference {
  readonly series: ReferenceSeries;
  readonly row: number;
  readonly nearby: string | undefined;
  readonly fromAbove: string | undefined;
}

/**
 * Writes filled-down formulas so that inserting a row does not change them all. `B[r]` and `B[r-1]` count from the
 * formula's own row. `$B$[same]` and `Data!B[next]` count from the matching reference in the formula above.
 */
export class FormulaNotation {
  readonly #series = new Map<string, ReferenceSeries>();
  /** Each formula with gaps, and what fills them, from the top down. */
  readonly #templates: string[] = [];
  readonly #references: RowReference[] = [];
  #nextTemplate = 0;
  #nextReference = 0;

  constructor(rows: readonly { row: number; cells: readonly Cell[] }[]) {
    for (const { row, cells } of rows)
      for (const { column, formula } of cells) if (formula) this.#add(formula, row, column);
  }

  /** Ask once for each cell, from the top down. */
  spell({ formula }: Cell): string | undefined {
    if (!formula) return undefined;
    const texts = (this.#templates[this.#nextTemplate++] ?? "").split(GAP);
    let [spelled, isPatterned] = [texts[0], false];
    for (const text of texts.slice(1)) {
      const { series, row, nearby, fromAbove } = this.#references[this.#nextReference++] as RowReference;
      const pattern = [nearby, fromAbove].find((candidate) => series.isFill(candidate));
      isPatterned ||= pattern !== undefined;
      spelled += (pattern ?? row) + text;
    }
    return isPatterned ? spelled : formula;
  }

  #add(formula: string, ownRow: number, column: number): void {
    let place = 0;
    const template = rewriteReferences(formula, (reference) =>
      spellReference(reference, (corner) => {
        const key = `${column} ${place++} ${corner.column} ${reference.sheet ?? ""}`;
        const series = cached(this.#series, key, () => new ReferenceSeries());
        this.#references.push(advance(series, corner, reference.sheet, ownRow));
        return GAP;
      }),
    );
    this.#templates.push(template);
  }
}

/** Moves a series on to a reference, and counts the patterns that it follows. */
function advance(
  series: ReferenceSeries,
  { row = 0, isRowFixed }: Corner,
  sheet: string | undefined,
  ownRow: number,
): RowReference {
  const nearby = isRowFixed || sheet !== undefined ? undefined : NEARBY[OWN_ROW + row - ownRow];
  const fromAbove = FROM_ABOVE[row - series.previousRow];
  series.previousRow = row;
  for (const pattern of [nearby, fromAbove])
    if (pattern) series.uses.set(pattern, (series.uses.get(pattern) ?? 0) + 1);
  return { series, row, nearby, fromAbove };
}
