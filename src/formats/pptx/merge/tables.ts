import type { TableVocabulary } from "../../../flow/merge/table-columns.ts";
import { newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { hasMergedCells, type SlideTable } from "../../slides/merge/tables.ts";
import { slidesOf } from "./deck.ts";

/** The list of widths counts as a last row, so that it stays in step. Columns with merged cells cannot be moved. */
export const TABLES: TableVocabulary = {
  tablesOf: (pack) =>
    slidesOf(pack).flatMap(({ part }) => pack.optionalXml(part)?.descendants("a:tbl") ?? []),
  rowsOf: (table) =>
    hasMergedCells(readTable(table)) ? [] : [...table.elements("a:tr"), ...table.elements("a:tblGrid")],
  cellsOf: (row) => row.elements(row.name === "a:tr" ? "a:tc" : "a:gridCol"),
  emptyCellLike(cell) {
    if (cell.name === "a:gridCol") return newElement(cell, cell.name, { w: cell.attributes.w });
    const text = newElement(cell, "a:txBody", {}, newElement(cell, "a:bodyPr") + newElement(cell, "a:p"));
    return newElement(cell, cell.name, {}, text + (cell.child("a:tcPr")?.markup ?? ""));
  },
};

export function readTable(table: XmlElement): SlideTable {
  return {
    columns: table.child("a:tblGrid")?.elements("a:gridCol").length ?? 0,
    rows: table.elements("a:tr").map((row) => row.elements("a:tc")),
    spanAttributes: ["rowSpan", "gridSpan"],
  };
}

export function isRagged(table: XmlElement): boolean {
  const { columns, rows } = readTable(table);
  return rows.some((cells) => cells.length !== columns);
}
