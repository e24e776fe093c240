import { LAST_COLUMN, LAST_ROW } from "../../../sheet/address.ts";
import type { PlannedRow } from "../../../sheet/model.ts";
import { attributeEdits, type Edit, edited, newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { type MergedChild, placeChildren } from "../../merge/place-children.ts";
import type { CellSource, LineSource, SheetGrid } from "./read-grid.ts";
import { type Carriers, type CellContext, keepsOurContent, writeCell } from "./write-cell.ts";

export type MergedRow = PlannedRow<CellSource, LineSource>;

const ROW_SETTINGS = ["s", "customFormat", "ht", "hidden", "customHeight", "outlineLevel", "collapsed"];

/** The markup of `sheetData`. A row in which nothing changed keeps its bytes. */
export function writeRows(
  rows: readonly MergedRow[],
  ours: SheetGrid | undefined,
  given: Omit<CellContext, "brokenGroups">,
): string {
  const context = { ...given, brokenGroups: brokenGroupsIn(rows, ours, given) };
  const merged = rows.flatMap((row) => writeRow(row, context) ?? []);
  const { holder } = context;
  if (ours) return edited(holder, placeChildren(holder, holder.elements("row"), merged));
  return newElement(holder, "sheetData", {}, merged.map(({ markup }) => markup).join(""));
}

/** A shared formula holds only while all its cells stay where and as they are. */
function brokenGroupsIn(
  rows: readonly MergedRow[],
  ours: SheetGrid | undefined,
  { results }: Carriers,
): Set<string | undefined> {
  const untouched = new Set(
    rows.flatMap(({ start, at, cells }) =>
      cells.flatMap((cell) => {
        const own = cell.cells.ours;
        const isInPlace = at.ours === start && cell.at.ours === cell.start;
        return own?.formula && isInPlace && results(cell) === "ours" && cell.formula === own.formula
          ? own
          : [];
      }),
    ),
  );
  const touched = (ours?.rows ?? []).flatMap(({ cells }) =>
    cells.filter((cell) => cell.formula && !untouched.has(cell)),
  );
  return new Set(touched.map(({ source }) => source.element?.child("f")?.attributes.si));
}

function writeRow(row: MergedRow, context: CellContext): MergedChild | undefined {
  const { start, lines, settingsFrom } = row;
  const ours = lines.ours?.source;
  const isInPlace = row.isOurs && row.at.ours === start && ours?.attributes.r !== undefined;
  const isWhole =
    row.cells.filter(({ cells }) => cells.ours?.source.element).length === ours?.elements("c").length;
  if (ours && isInPlace && isWhole && row.cells.every((cell) => keepsOurContent(cell, context)))
    return { ours, markup: ours.markup };

  const cells = row.cells
    .map((cell) => ({ cell, ours: cell.cells.ours?.source.element, markup: writeCell(cell, start, context) }))
    .filter(({ markup }) => markup);
  if (cells.some(({ cell }) => start > LAST_ROW || cell.start > LAST_COLUMN))
    throw new Error("the insertions push cells off the edge of a sheet");
  if (start > LAST_ROW) return undefined;
  const settings = settingsFrom === "theirs" || !ours ? settingsOf(lines[settingsFrom]?.source, context) : {};
  if (ours) return { ours, markup: edited(ours, editsOf(ours, { r: String(start), ...settings }, cells)) };
  if (cells.length === 0 && !Object.values(settings).some(Boolean)) return undefined;
  const content = cells.map(({ markup }) => markup).join("");
  return { markup: newElement(context.holder, "row", { r: String(start), ...settings }, content) };
}

function editsOf(
  row: XmlElement,
  values: Record<string, string | undefined>,
  cells: readonly MergedChild[],
): Edit[] {
  return [
    ...attributeEdits(row, { ...values, spans: undefined }),
    ...placeChildren(row, row.elements("c"), cells),
  ];
}

function settingsOf(theirs: LineSource, { styles }: CellContext): Record<string, string | undefined> {
  const { s } = theirs?.attributes ?? {};
  return {
    ...Object.fromEntries(ROW_SETTINGS.map((name) => [name, theirs?.attributes[name]])),
    s: s && styles.cellStyle(s),
  };
}
