import type { XmlElement } from "../../../xml/tree.ts";
import { widthOf } from "../../odf/merge/tables.ts";
import type { Table } from "../../slides/merge/tables.ts";

export function readTable(table: XmlElement): Table {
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
