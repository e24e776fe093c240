import type { Grid } from "../../sheet/model.ts";
import { byStart } from "../../sheet/runs.ts";
import { cached, groupBy } from "../../support/collections.ts";
import type { Consumer } from "../../xml/builder.ts";
import { isInOrder, putInOrder } from "../workbook/grid.ts";
import { type Attachment, readComments } from "./attachments.ts";
import { CellReader, type CellSource, type XlsxCell } from "./cells.ts";
import { SheetDisplay } from "./display.ts";
import { type LineSource, readColumns, settingsKey, settingsOf, storedRowOf, type XlsxRow } from "./lines.ts";
import { type ScannedSheet, type StoredRow, scanSheet } from "./stored-rows.ts";
import type { Workbook } from "./workbook.ts";

export type SheetGrid = Grid<CellSource, LineSource>;

export interface SheetReading extends ScannedSheet {
  readonly grid: SheetGrid;
  readonly display: SheetDisplay;
  readonly comments: readonly Attachment[];
  /** Whether the file lists rows and cells in order. The grid always does. */
  readonly isInOrder: boolean;
}

export interface GridOptions {
  /** Another version of the sheet, whose cells the grid shares where a row has the same number and markup. */
  readonly earlier?: { readonly grid: SheetGrid; readonly workbook: Workbook } | undefined;
  /** May take elements outside the rows. */
  readonly consume?: Consumer;
}

/** The one reader of a sheet's cells, for `show`, `diff` and `merge`. */
export function readGrid(
  name: string,
  part: string,
  workbook: Workbook,
  options: GridOptions = {},
): SheetReading {
  const { earlier, consume } = options;
  const { pack, formats } = workbook.meaning;
  const reader = new CellReader(workbook);
  const known = new Map(earlier?.grid.rows.map((row) => [row.start, row]));
  const listed: XlsxRow[] = [];

  function read(source: StoredRow): void {
    const twin = known.get(source.number);
    const settings = settingsKey(source.attributes, formats);
    const isShared =
      earlier &&
      twin?.source === source &&
      twin.settings === settings &&
      twin.cells.every(({ note }) => note === undefined) &&
      reader.readsAlike(twin.cells, earlier.workbook);
    listed.push(
      isShared ? twin : { start: source.number, count: 1, settings, source, cells: reader.read(source) },
    );
  }

  const scanned = scanSheet(pack, part, { read, known: (number) => storedRowOf(known.get(number)), consume });
  const [wasInOrder, comments] = [isInOrder(listed), readComments(part, workbook)];
  const display = new SheetDisplay(earlier ? undefined : scanned.root.source.name, workbook);
  const grid: SheetGrid = {
    name,
    rows: withNotes(wasInOrder ? listed : putInOrder(listed), comments),
    columns: readColumns(scanned.root, formats),
    textOf: (cell) => display.cell(cell).text,
    formatOf: ({ source }) => formats.at(source.style).properties,
    settingsOf: (line) => settingsOf(line, scanned.root, formats),
  };
  return { ...scanned, grid, display, comments, isInOrder: wasInOrder };
}

function withNotes(rows: XlsxRow[], comments: readonly Attachment[]): XlsxRow[] {
  if (comments.length === 0) return rows;
  const byNumber = new Map(rows.map((row) => [row.start, row]));
  for (const [start, inRow] of groupBy(comments, ({ row }) => row)) {
    const row = cached(byNumber, start, () => ({
      start,
      count: 1,
      settings: "",
      source: undefined,
      cells: [],
    }));
    const cells = new Map(row.cells.map((cell) => [cell.start, cell]));
    for (const [column, onCell] of groupBy(inRow, (comment) => comment.column)) {
      const text = onCell.map(({ note }) => note).join("; ");
      const digests = onCell.map(({ key }) => key).join("");
      const cell = cells.get(column) ?? unlistedCell(start, column);
      cells.set(column, { ...cell, note: digests ? `${text}\0${digests}` : text });
    }
    byNumber.set(start, { ...row, cells: [...cells.values()].sort(byStart) });
  }
  return [...byNumber.values()].sort(byStart);
}

/** A cell that has only a note has no markup. */
function unlistedCell(row: number, column: number): XlsxCell {
  const nothing = {
    style: undefined,
    type: undefined,
    formula: undefined,
    value: undefined,
    element: undefined,
  };
  return { start: column, count: 1, content: "", style: "", source: { row, column, markup: "", ...nothing } };
}
