import type { TableVocabulary } from "../../../flow/merge/table-columns.ts";
import { newElement } from "../../../xml/edits.ts";
import { storiesOf } from "../stories.ts";

export const TABLES: TableVocabulary = {
  tablesOf: (pack) => storiesOf(pack).flatMap((root) => root.descendants("w:tbl")),
  rowsOf: (table) => table.elements("w:tr"),
  cellsOf: (row) => row.elements("w:tc"),
  emptyCellLike(cell) {
    const looks =
      cell
        .child("w:tcPr")
        ?.elements()
        .filter(({ name }) => !/^w:(gridSpan|[hv]Merge)$/.test(name)) ?? [];
    const properties = looks.length
      ? newElement(cell, "w:tcPr", {}, looks.map(({ markup }) => markup).join(""))
      : "";
    return newElement(cell, "w:tc", {}, properties + newElement(cell, "w:p"));
  },
};
