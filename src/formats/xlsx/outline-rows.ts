// Reads a sheet's rows for the outline: through a grid for a diff, or as a stream for the text view.
import type { Consumer } from "../../xml/builder.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { ReadingHints } from "../format.ts";
import { isAscending, shownRow } from "../workbook/grid.ts";
import type { SheetRow } from "../workbook/rows.ts";
import { type Attachment, attach, attachmentOf, readComments } from "./attachments.ts";
import { CellReader } from "./cells.ts";
import { SheetDisplay } from "./display.ts";
import { readGrid, type SheetGrid } from "./grid.ts";
import type { XlsxRow } from "./lines.ts";
import { type StoredRow, scanSheet } from "./stored-rows.ts";
import { showAlike, type Workbook } from "./workbook.ts";

export interface OutlineRows {
  /** The sheet without its rows, merged cells and links. */
  readonly root: XmlElement;
  readonly rows: readonly SheetRow[];
  readonly grid?: SheetGrid;
}

/** What the reading of a sheet leaves for that of another version. */
interface ShownGrid {
  readonly grid: SheetGrid;
  readonly workbook: Workbook;
  readonly rows: ReadonlyMap<XlsxRow, SheetRow>;
}

const shownGrids = new WeakMap<object, ShownGrid>();

/** A sheet's rows as the outline has them. */
export function readOutlineRows(
  name: string,
  part: string,
  workbook: Workbook,
  hints: ReadingHints,
): OutlineRows {
  const earlier = hints.earlier?.sections.find(({ grid }) => grid?.name === name)?.grid;
  const streamed = hints.withoutGrids ? streamRows(part, workbook) : undefined;
  return streamed ?? readThroughGrid(name, part, workbook, earlier && shownGrids.get(earlier));
}

function readThroughGrid(
  name: string,
  part: string,
  workbook: Workbook,
  earlier: ShownGrid | undefined,
): OutlineRows {
  const attachments: Attachment[] = [];
  const consume = collecting(attachments, workbook);
  const { root, grid, display, comments } = readGrid(name, part, workbook, { consume, earlier });
  const known = earlier && showAlike(workbook, earlier.workbook) ? earlier.rows : undefined;
  const rows = new Map(grid.rows.map((row) => [row, shownRow(row, display, known?.get(row)?.cells)]));
  shownGrids.set(grid, { grid, workbook, rows });
  return { root, grid, rows: attach([...rows.values()], [...attachments, ...comments]) };
}

/** Keeps no row of the grid once it is shown, which saves nearly half the memory. Undefined if they need sorting. */
function streamRows(part: string, workbook: Workbook): OutlineRows | undefined {
  const { pack } = workbook.meaning;
  const [reader, display] = [new CellReader(workbook), new SheetDisplay(pack.part(part)?.name, workbook)];
  const attachments: Attachment[] = [];
  const rows: SheetRow[] = [];
  let isInOrder = true;
  function read(source: StoredRow): void {
    const cells = reader.read(source);
    isInOrder &&= source.number > (rows.at(-1)?.row ?? 0) && isAscending(cells);
    rows.push(shownRow({ start: source.number, count: 1, settings: "", source, cells }, display));
  }
  const { root } = scanSheet(pack, part, { read, consume: collecting(attachments, workbook) });
  return isInOrder
    ? { root, rows: attach(rows, [...attachments, ...readComments(part, workbook)]) }
    : undefined;
}

function collecting(attachments: Attachment[], { meaning }: Workbook): Consumer {
  return (element) => {
    const attachment = attachmentOf(element, meaning);
    if (attachment) attachments.push(attachment);
    return attachment !== undefined;
  };
}
