import type { XmlElement } from "../../../xml/tree.ts";
import type { Table } from "../../slides/merge/tables.ts";

export function readTable(table: XmlElement): Table {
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
