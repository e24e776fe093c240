import type { TableVocabulary } from "../../../flow/merge/table-columns.ts";
import { newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { widthOf } from "../../odf/merge/tables.ts";
import { hasMergedCells, type SlideTable } from "../../slides/merge/tables.ts";

/** The table's own list of columns counts as a last row, so that it stays in step. */
export const TABLES: TableVocabulary = {
  tablesOf: (pack) => pack.xml("content.xml").descendants("table:table"),
  rowsOf: (table) => (hasPlainColumns(table) ? [...table.descendants("table:table-row"), table] : []),
  cellsOf: (row) => row.elements(row.name === "table:table" ? "table:table-column" : "table:table-cell"),
  emptyCellLike: (cell) =>
    newElement(cell, cell.name, { "table:style-name": cell.attributes["table:style-name"] }),
};

/** Whether each column has an element of its own in each row, so that it can be moved. */
function hasPlainColumns(element: XmlElement): boolean {
  const table = readTable(element);
  const lines = [element.elements("table:table-column"), ...table.rows];
  return !hasMergedCells(table) && lines.every(({ length }) => length === table.columns);
}

export function readTable(table: XmlElement): SlideTable {
  return {
    columns: widthOf(table.descendants("table:table-column")),
    rows: table.descendants("table:table-row").map((row) => row.elements()),
    spanAttributes: ["table:number-rows-spanned", "table:number-columns-spanned"],
  };
}

export function isRagged(table: XmlElement): boolean {
  const { columns, rows } = readTable(table);
  return rows.some((cells) => widthOf(cells) !== columns);
}
