// What a person did between two versions of a workbook. `diff` prints this, and a merge combines two of them.
import { columnName } from "./address.ts";
import { type AnyGrid, AXES, type Axis } from "./cells.ts";
import { spellArea } from "./describe.ts";
import { destinationOf } from "./identity/blocks.ts";
import { compareSheets, type SheetChange } from "./identity/compare-sheets.ts";
import { type SheetMove, WorkbookShift } from "./plan/translation.ts";
import { endOf, overlapping, type Run } from "./runs.ts";

export const NO_GRID = { name: "", rows: [], columns: [] };

/** One sheet in two versions. A side is undefined where the sheet was added or deleted. */
export interface GridPair {
  readonly before: AnyGrid | undefined;
  readonly after: AnyGrid | undefined;
}

export interface WorkbookChange {
  /** In the order given. */
  readonly sheets: readonly SheetChange[];
  /** Rewrites an old formula as those changes do. */
  readonly shift: WorkbookShift;
}

/** Takes all of a workbook's sheets at once, since a formula follows the changes in the sheets that it refers to. */
export function compareWorkbooks(pairs: readonly GridPair[]): WorkbookChange {
  const sheets = pairs.map(({ before = NO_GRID, after = NO_GRID }) => compareSheets(before, after));
  const moves = sheets.map((change, index) =>
    moveOf(change, pairs[index]?.before?.name, pairs[index]?.after?.name),
  );
  return { sheets, shift: new WorkbookShift(moves) };
}

export function moveOf(
  { rows, columns, blocks }: SheetChange,
  from: string | undefined,
  to: string | undefined,
): SheetMove {
  return { from, to, rows: rows.alignment, columns: columns.alignment, blocks };
}

/** Such as "rows 4–17 sorted by column A", "column B moved to C" and "A1:B4 moved to D1:E4". */
export function describeMoves(change: SheetChange, axes: readonly Axis[] = AXES): string[] {
  const sorts = axes.includes("rows") ? change.sorts : [];
  const sorted = sorts.map(
    (sort) =>
      `${nameLines("rows", sort)} sorted by column ${columnName(sort.column)}${sort.isDescending ? ", descending" : ""}`,
  );
  const moved = axes.flatMap((axis) =>
    change[axis].alignment.flatMap(({ before = 0, after = 0, count, isMoved }) => {
      if (!isMoved || (axis === "rows" && overlapping(sorts, after))) return [];
      return `${nameLines(axis, { start: before, count })} moved to ${spellEnds(axis, { start: after, count })}`;
    }),
  );
  const pasted = change.blocks.map((block) => {
    if (block.sortedArea) return `${spellArea(block.sortedArea.rows, block.sortedArea.columns)} sorted`;
    const { rows, columns } = destinationOf(block);
    return `${spellArea(block.rows, block.columns)} moved to ${spellArea(rows, columns)}`;
  });
  return [...sorted, ...moved, ...new Set(pasted)];
}

/** Such as "row 4" or "columns C–E". */
export function nameLines(axis: Axis, run: Run): string {
  return `${run.count > 1 ? axis : axis.slice(0, -1)} ${spellEnds(axis, run)}`;
}

function spellEnds(axis: Axis, run: Run): string {
  const nameOf = axis === "rows" ? String : columnName;
  return run.count > 1 ? `${nameOf(run.start)}–${nameOf(endOf(run) - 1)}` : nameOf(run.start);
}
