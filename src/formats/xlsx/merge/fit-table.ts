import type { Conflicts } from "../../../align/conflicts.ts";
import type { Three } from "../../../align/three.ts";
import { mapSides, type Sides } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { spellAddress } from "../../../sheet/address.ts";
import { runAt } from "../../../sheet/runs.ts";
import { attributeEdits, edited, newContent, newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { unescapeText } from "../strings.ts";
import {
  hasDataRow,
  type PartEdits,
  type SheetView,
  setting,
  tableFeature,
  type WorkbookView,
} from "./excel-rules.ts";
import { boxesOf, type CellBox, spellBox } from "./ranges.ts";
import type { MergedRow } from "./write-rows.ts";

/**
 * Fits a table to the merged cells: Excel wants a row for data, and a column named as each heading. Where that cannot
 * be had, the cells stay and the table goes.
 */
export function fitTable(
  table: XmlElement,
  sheet: SheetView,
  pack: Package,
  sides: Sides<WorkbookView>,
  { conflicts, rowsOf }: Mending,
): PartEdits[] {
  const [box] = boxesOf(table.attributes.ref);
  const rows = rowsOf(sheet.name);
  const isOurs = sides.ours.sheets.some(({ tables }) => tables.some(({ markup }) => markup === table.markup));
  if (!box) return [];
  const isUntouched = isOurs && hasDataRow(table) && isOurHeader(rows, box);
  if (isUntouched) return [];
  const [columns, room] = [fitColumns(table, box, rows), makeRoom(table, box, rows)];
  if (typeof columns !== "string" && typeof room !== "string") return [...columns, ...room];

  const { label, undo } = tableFeature(table, sheet, pack);
  const obstacle = [columns, room].find((result) => typeof result === "string") ?? "";
  const { ours, theirs } = mapSides((side) => ((side === "ours") === isOurs ? label : obstacle));
  const outcome = "the cells stay, but are no table";
  if (conflicts.raise({ place: `${sheet.name}!${spellBox(box)}`, ours, theirs, isMarked: false, outcome }))
    conflicts.notices.push(`Excel does not allow ${label} with ${obstacle}: ${outcome}.`);
  return [...undo];
}

function isOurHeader(rows: readonly MergedRow[], { top, left, right }: CellBox): boolean {
  const row = runAt(rows, top).run;
  const cells = row?.cells.filter(({ start }) => start >= left && start < right) ?? [];
  return (
    row?.at.ours !== undefined &&
    cells.every(({ from, at }) => from.content === "ours" && at.ours !== undefined)
  );
}

/** For each column of the box. A formula gives "=". */
function contentsOf(rows: readonly MergedRow[], row: number, { left, right }: CellBox): string[] {
  const cells = runAt(rows, row).run?.cells ?? [];
  return Array.from({ length: right - left }, (_, index) => {
    const cell = runAt(cells, left + index).run;
    return cell?.formula ? "=" : (cell?.cells[cell.from.content]?.content.split("\0")[0] ?? "");
  });
}

/** A string says what is in the way. */
function makeRoom(table: XmlElement, box: CellBox, rows: readonly MergedRow[]): PartEdits[] | string {
  if (hasDataRow(table)) return [];
  if (Number(table.attributes.totalsRowCount) || contentsOf(rows, box.bottom, box).some(Boolean))
    return "its last row of data deleted";
  return [setting(table, { ref: spellBox({ ...box, bottom: box.bottom + 1 }) })];
}

/** Excel wants each heading to be a text, and to differ from the others. A string says what is in the way. */
function fitColumns(table: XmlElement, box: CellBox, rows: readonly MergedRow[]): PartEdits[] | string {
  const list = table.child("tableColumns");
  if (!list) return [];
  const columns = list.elements();
  const fits = columns.length === box.right - box.left;
  if (table.attributes.headerRowCount === "0") return fits ? [] : "a column inserted or deleted in it";
  const contents = contentsOf(rows, box.top, box);
  const headings = contents.map((content) => content.replace(/^'/, ""));
  const isNamed = (column: XmlElement | undefined, heading: string): boolean =>
    unescapeText(column?.attributes.name ?? "").replace(/\s/g, "") === heading.replace(/\s/g, "");
  if (fits && headings.every((heading, index) => isNamed(columns[index], heading))) return [];

  const folded = headings.map((heading) => heading.toLowerCase());
  const bad = folded.findIndex(
    (name, index) => !name || contents[index] === "=" || folded.indexOf(name) < index,
  );
  if (bad >= 0) {
    const heading = `heading in ${spellAddress({ row: box.top, column: box.left + bad })}`;
    if (contents[bad] === "=") return `a formula as ${heading}`;
    return headings[bad] ? `a second ${headings[bad]} as ${heading}` : `no ${heading}`;
  }
  let lastId = Math.max(0, ...columns.map(({ attributes }) => Number(attributes.id) || 0));
  const markups = headings.map((heading, index) => {
    const [same, inPlace] = [columns.find((column) => isNamed(column, heading)), columns[index]];
    if (same) return same.markup;
    const name = heading.replaceAll("\n", "_x000a_");
    const isRenamed = fits && inPlace && !headings.some((other) => isNamed(inPlace, other));
    if (isRenamed) return edited(inPlace, attributeEdits(inPlace, { name }));
    return newElement(list, "tableColumn", { id: String(++lastId), name });
  });
  return [{ element: list, edits: [newContent(list, markups.join(""))] }];
}

export interface Mending {
  /** With the result's addresses, and no cells. */
  readonly packs: Three<Package>;
  readonly conflicts: Conflicts;
  rowsOf(sheet: string): readonly MergedRow[];
}
