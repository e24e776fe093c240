import { LAST_COLUMN, parseRange } from "../../../sheet/address.ts";
import type { Grid, GridCell, GridLine, GridRow } from "../../../sheet/model.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { isTrue } from "../../opc/flag.ts";
import type { SheetCell } from "../../workbook/rows.ts";
import { readComments } from "../attachments.ts";
import { RowReader, type Workbook } from "../cells.ts";
import { readRichText, unescapeText } from "../strings.ts";

export interface CellSource {
  /** Undefined where there is only a note. */
  readonly element: XmlElement | undefined;
  /** As a user sees it. */
  readonly text: string;
  /** A key for the cached result of a formula. Undefined for a typed value. */
  readonly result: string | undefined;
}

export type LineSource = XmlElement | undefined;
export type SheetGrid = Grid<CellSource, LineSource>;
export type Cell = GridCell<CellSource>;
type Row = GridRow<CellSource, LineSource>;

/** The content of the cells that an array formula fills, besides its first. */
export const SPILLED = "(result of an array)";

export function readGrid(name: string, root: XmlElement | undefined, workbook: Workbook): SheetGrid {
  const reader = new RowReader(workbook);
  let arrays: NonNullable<ReturnType<typeof parseRange>>[] = [];
  const rows = (root?.child("sheetData")?.elements("row") ?? []).map((source): Row => {
    const { row, cells, formatting } = reader.read(source);
    arrays = arrays.filter((array) => row < array.row + array.rows);
    const keyed = source.elements("c").map((element, index) => {
      const shown = cells[index] as SheetCell;
      const isSpilled = arrays.some(
        ({ column, columns }) => shown.column >= column && shown.column < column + columns,
      );
      const { t: type = "shared", ref } = element.child("f")?.attributes ?? {};
      const filled = type === "shared" ? undefined : parseRange(ref);
      if (filled) arrays.push(filled);
      return readCell(element, shown, isSpilled, workbook);
    });
    return { start: row, count: 1, settings: formatting.join(), source, cells: keyed };
  });
  if (![rows, ...rows.map(({ cells }) => cells)].every(isAscending))
    throw new Error(`the cells of the sheet ${name} are out of order`);
  return { name, rows: root ? withNotes(rows, root, workbook) : rows, columns: readColumns(root, workbook) };
}

export function isAscending(runs: readonly { start: number }[]): boolean {
  return runs.every(({ start }, index) => start > (runs[index - 1]?.start ?? 0));
}

function readCell(element: XmlElement, shown: SheetCell, isSpilled: boolean, workbook: Workbook): Cell {
  const { s: style, cm, vm } = element.attributes;
  const { t: type, r1, r2 = "", dtr } = element.child("f")?.attributes ?? {};
  const formula = type === "dataTable" ? `TABLE(${r1},${r2},${isTrue(dtr)})` : shown.formula;
  const value = storedValueOf(element, workbook);
  const extensions = element.child("extLst");
  const extras = [
    shown.mark,
    cm && "dynamic",
    !formula && vm,
    extensions && workbook.meaning.keyOf(extensions),
  ];
  const typed = isSpilled ? SPILLED : value;
  return {
    start: shown.column,
    count: 1,
    content: [formula ? "" : typed, ...extras].filter(Boolean).join("\0"),
    formula,
    style: workbook.meaning.styles.cellStyle(style).digest,
    source: { element, text: shown.text, result: formula || isSpilled ? value : undefined },
  };
}

function storedValueOf(element: XmlElement, { meaning, strings }: Workbook): string {
  const { t: type = "n" } = element.attributes;
  const [inline, stored] = [element.child("is"), element.child("v")?.text ?? ""];
  if (!inline && stored === "") return "";
  const rich = inline ? readRichText(inline, meaning) : type === "s" && strings[Number(stored)];
  if (rich) return `'${rich.text}${rich.digest && `\0${rich.digest}`}`;
  if (type === "str" || type === "inlineStr") return `'${unescapeText(stored)}`;
  if (type === "b") return isTrue(stored.trim()) ? "TRUE" : "FALSE";
  // Programs write 15 or 17 digits of one number. Excel itself keeps 15.
  const number = Number(stored);
  if (type !== "n" || !Number.isFinite(number)) return `${type} ${stored}`;
  return String(Number.isInteger(number) ? number : Number(number.toPrecision(15)));
}

function withNotes(rows: Row[], root: XmlElement, workbook: Workbook): Row[] {
  const notes = groupBy(readComments(root.source.name, workbook), ({ row }) => row);
  if (notes.size === 0) return rows;
  const byNumber = new Map(rows.map((row) => [row.start, row]));
  for (const [start, inRow] of notes) {
    const row = cached(byNumber, start, () => ({
      start,
      count: 1,
      settings: "",
      source: undefined,
      cells: [],
    }));
    const cells = new Map(row.cells.map((cell) => [cell.start, cell]));
    for (const { column, note, key } of inRow) {
      const source = { element: undefined, text: "", result: undefined };
      const cell = cells.get(column) ?? { start: column, count: 1, content: "", style: "", source };
      cells.set(column, { ...cell, note: `${cell.note ?? ""}${note}${key}` });
    }
    byNumber.set(start, { ...row, cells: [...cells.values()].sort(byStart) });
  }
  return [...byNumber.values()].sort(byStart);
}

/** Widths are left out of the settings, since a save on another screen changes them all a little. */
function readColumns(root: XmlElement | undefined, { meaning }: Workbook): GridLine<LineSource>[] {
  const elements = root?.elements("cols").flatMap((list) => list.elements("col")) ?? [];
  let next = 1;
  return elements
    .toSorted((left, right) => Number(left.attributes.min) - Number(right.attributes.min))
    .flatMap((source) => {
      const { min, max, hidden, collapsed, outlineLevel, style } = source.attributes;
      const start = Math.max(Number(min), next);
      const count = Math.min(Number(max), LAST_COLUMN) - start + 1;
      if (!(count > 0)) return [];
      next = start + count;
      const facts = [
        isTrue(hidden) && "hidden",
        isTrue(collapsed) && "collapsed",
        Number(outlineLevel) && `level=${outlineLevel}`,
        meaning.styles.cellStyle(style).digest,
      ];
      return { start, count, settings: facts.filter(Boolean).join(), source };
    });
}

function byStart(left: { start: number }, right: { start: number }): number {
  return left.start - right.start;
}
