// This folder has what the readers of xlsx, xlsb and ods share. Here, how they fill the engine's `Grid`; in rows.ts
// and sections.ts, how a sheet reads in the outline.
import type { Grid, GridCell, GridRow } from "../../sheet/model.ts";
import { byStart } from "../../sheet/runs.ts";
import type { SheetCell, SheetRow } from "./rows.ts";

/** What the outline says of a format's cells and rows. */
export interface GridDisplay<C, L> {
  cell(cell: GridCell<C>): SheetCell;
  row(row: GridRow<C, L>): Pick<SheetRow, "formatting" | "span">;
}

/** A row of the outline, for `rowBlocks`. `cells` may be given if another version has shown the same row. */
export function shownRow<C, L>(
  row: GridRow<C, L>,
  display: GridDisplay<C, L>,
  cells: readonly SheetCell[] = row.cells.map((cell) => display.cell(cell)),
): SheetRow {
  const { formatting, span } = display.row(row);
  return { row: row.start, repeat: row.count > 1 ? row.count : undefined, cells, formatting, span };
}

/** `GridCell.content` of a number. Programs write 15 or 17 digits of one number, and Excel itself keeps 15. */
export function numberContent(number: number): string {
  const exact = String(number);
  return exact.length <= 15 || Number.isInteger(number) ? exact : String(Number(number.toPrecision(15)));
}

/** `GridCell.content` of a text. `digest` stands for its formatting, if it has any. */
export function textContent(text: string, digest: string): string {
  return digest ? `'${text}\0${digest}` : `'${text}`;
}

export function isInOrder(rows: Grid<unknown, unknown>["rows"]): boolean {
  return isAscending(rows) && rows.every(({ cells }) => isAscending(cells));
}

/** For a file that lists rows or cells out of order, or a row twice. Spreadsheet programs write no such file. */
export function putInOrder<C, L>(rows: readonly GridRow<C, L>[]): GridRow<C, L>[] {
  const byNumber = new Map<number, GridRow<C, L>>();
  for (const row of rows) {
    const earlier = byNumber.get(row.start)?.cells ?? [];
    byNumber.set(row.start, { ...row, cells: [...earlier, ...row.cells].sort(byStart) });
  }
  return [...byNumber.values()].sort(byStart);
}

export function isAscending(runs: readonly { start: number }[]): boolean {
  return runs.every(({ start }, index) => start > (index && (runs[index - 1]?.start ?? 0)));
}
