import { otherSide, type Side, type Three, type Version } from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import { type Axis, type CellRow, cellAt, hasContent, isFilled } from "../cells.ts";
import type { GridCell, MergedRun } from "../model.ts";
import { overlapping, type Run, united } from "../runs.ts";
import { advanced } from "./merged-runs.ts";
import type { WorkbookShift } from "./translation.ts";

/** The three versions of a sheet, seen through the rows and columns of the result. All positions are the result's. */
export class MergedSheet<C = unknown> {
  readonly #filledColumns = new Map<Version, Run[]>();

  constructor(
    readonly layout: Readonly<Record<Axis, readonly MergedRun[]>>,
    readonly rows: Three<readonly CellRow<C>[]>,
  ) {}

  /** Undefined if that version does not have the line. */
  positionIn(version: Version, axis: Axis, position: number): number | undefined {
    const run = overlapping(this.layout[axis], position);
    return run && advanced(run.at[version], position - run.start);
  }

  cellAt(version: Version, row: number, column: number): GridCell<C> | undefined {
    return cellAt(
      this.rows[version],
      this.positionIn(version, "rows", row),
      this.positionIn(version, "columns", column),
    );
  }

  hasContent(version: Version, axis: Axis, position: number): boolean {
    const own = this.positionIn(version, axis, position);
    if (axis === "rows") return hasContent(overlapping(this.rows[version], own));
    const filled = cached(this.#filledColumns, version, () => filledColumns(this.rows[version]));
    return overlapping(filled, own) !== undefined;
  }

  /** Whether this side alone has content in the line. */
  isAddedBy(side: Side, axis: Axis, position: number): boolean {
    return (
      !this.hasContent("base", axis, position) &&
      this.hasContent(side, axis, position) &&
      !this.hasContent(otherSide(side), axis, position)
    );
  }
}

function filledColumns(rows: readonly CellRow[]): Run[] {
  const widest = new Map<number, number>();
  for (const { cells } of rows)
    for (const cell of cells)
      if (isFilled(cell)) widest.set(cell.start, Math.max(cell.count, widest.get(cell.start) ?? 0));
  return united(Array.from(widest, ([start, count]) => ({ start, count })));
}

export interface MergedWorkbook {
  readonly toResult: Three<WorkbookShift>;
  /** By its name in the result. */
  sheetNamed(name: string | undefined): MergedSheet | undefined;
  /** A side's formulas that hold a range, each with that side's name for its sheet. */
  rangeFormulasOf(side: Side): Iterable<readonly [formula: string, sheet: string]>;
}
