// Most formulas of a long list read only their own row. If no one touched that row, nothing can make them stale.
import { SIDES, type Sides } from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import type { CellRow } from "../cells.ts";
import type { GridCell, PlannedCell, PlannedRow } from "../model.ts";
import { type RowPattern, RowPatterns, spellPattern } from "../row-patterns.ts";
import { inputsOf } from "./inputs.ts";

/** A key for what a formula gave, also in the other cells of an array. "" if none is stored, undefined for a typed value. */
export type ResultReader<C> = (cell: GridCell<C>) => string | undefined;

export class SelfContainedRows<C> {
  readonly #patterns = new RowPatterns();
  readonly #readsOnlyCells = new Map<RowPattern, boolean>();

  /** `names` has those of all defined names and tables, in lower case. */
  constructor(
    private readonly names: ReadonlySet<string>,
    private readonly resultOf: ResultReader<C>,
  ) {}

  /** Whether both sides have the row just as the result does, results included, and it reads nothing outside itself. */
  has(row: PlannedRow<C, unknown>, seen: Sides<CellRow<C> | undefined>): boolean {
    const [ours, theirs] = [seen.ours?.cells, seen.theirs?.cells];
    if (row.count > 1 || ours?.length !== row.cells.length || theirs?.length !== ours.length) return false;
    return row.cells.every((cell, index) => {
      const [own, other] = [ours[index], theirs[index]];
      if (!isTakenWhole(cell, own, cell.cells.ours) || !isTakenWhole(cell, other, cell.cells.theirs))
        return false;
      const result = this.resultOf(own);
      if (cell.from.content !== "ours" || own.content !== other.content || result !== this.resultOf(other))
        return false;
      if (cell.formula) return !own.content && this.#readsOwnRow(cell.formula, cell, row);
      return result === undefined && !own.formula && !other.formula;
    });
  }

  #readsOwnRow(formula: string, { start, cells }: PlannedCell<C>, row: PlannedRow<C, unknown>): boolean {
    const pattern = this.#patterns.of(formula, row.start, start);
    return (
      pattern !== undefined &&
      SIDES.every((side) => cells[side]?.formula === spellPattern(pattern, row.at[side] ?? 0)) &&
      cached(this.#readsOnlyCells, pattern, () => {
        const { reach, readsPositions, readsHiddenRows, nameUses } = inputsOf(formula);
        const hasNames = nameUses.some(({ name }) => !name || this.names.has(name));
        return reach === "named" && !readsPositions && !readsHiddenRows && !hasNames;
      })
    );
  }
}

function isTakenWhole<C>(
  { start, count }: PlannedCell<C>,
  seen: GridCell<C> | undefined,
  planned: GridCell<C> | undefined,
): seen is GridCell<C> {
  // The blank run that fills a row to the edge of the grid may be cut short.
  return (
    seen === planned && seen?.start === start && (seen.count === count || !(seen.content || seen.formula))
  );
}
