import type { TableVocabulary } from "../../../flow/merge/table-columns.ts";
import { newElement } from "../../../xml/edits.ts";

export const TABLES: TableVocabulary = {
  tablesOf: (pack) => pack.xml("content.xml").descendants("table:table"),
  rowsOf: (table) =>
    table.descendants("table:table-row").filter((row) => row.ancestor("table:table") === table),
  // A row with merged cells must not count as having a cell for each column.
  cellsOf: (row) => row.elements("table:table-cell"),
  emptyCellLike(cell) {
    const style = { "text:style-name": cell.child("text:p")?.attributes["text:style-name"] };
    return newElement(
      cell,
      cell.name,
      { "table:style-name": cell.attributes["table:style-name"] },
      newElement(cell, "text:p", style),
    );
  },
};
