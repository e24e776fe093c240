// The markup of a merged sheet's rows. The way in is `writeRows`.
import { LAST_COLUMN, LAST_ROW, spellAddress } from "../../../sheet/address.ts";
import type { PlannedRow } from "../../../sheet/model.ts";
import { attributeEdits, edited, newContent, newElement } from "../../../xml/edits.ts";
import { escapeAttribute } from "../../../xml/escape.ts";
import type { CellSource } from "../cells.ts";
import type { SheetGrid } from "../grid.ts";
import { type LineSource, storedRowOf } from "../lines.ts";
import { plainPatterns } from "../plain-markup.ts";
import type { StoredRow } from "../stored-rows.ts";
import { type CellContext, type Importers, keepsOurContent, writeCell } from "./write-cell.ts";

export type MergedRow = PlannedRow<CellSource, LineSource>;
type Settings = Record<string, string | undefined>;

const ROW_SETTINGS = ["s", "customFormat", "ht", "hidden", "customHeight", "outlineLevel", "collapsed"];
/** In the tag of a plain row, and in those of its cells. */
const PLAIN_ROW_NUMBER = /(?<before><[^ <>]+ r="[A-Z]*)\d+/g;

export interface WrittenRows {
  /** The content of `sheetData`. */
  readonly markup: string;
  /** The range that holds all cells. */
  readonly extent: string;
  /** Whether these are all our rows, as they were. */
  readonly isOurs: boolean;
}

interface WrittenRow {
  readonly number: number;
  readonly markup: string;
  /** The columns of its first and last cells, if it has any. */
  readonly left: number | undefined;
  readonly right: number | undefined;
}

/** A row in which nothing changed keeps its bytes, and one that only moved keeps all but its number. */
export function writeRows(
  rows: readonly MergedRow[],
  ours: SheetGrid | undefined,
  given: Omit<CellContext, "brokenGroups">,
): WrittenRows {
  const context = { ...given, brokenGroups: brokenGroupsIn(rows, ours, given) };
  const saved = ours?.rows.flatMap((row) => storedRowOf(row) ?? []) ?? [];
  const written: WrittenRow[] = [];
  const markups: string[] = [];
  for (const row of rows) {
    for (let number = row.start; number < row.start + row.count; number++) {
      const result = copyRow(row, number, context) ?? composeRow(row, number, context);
      if (!result) break;
      written.push(result);
      markups.push(storedRowOf(row.lines.ours)?.lead ?? "", result.markup);
    }
  }
  const isOurs =
    written.length === saved.length && written.every(({ markup }, index) => markup === saved[index]?.markup);
  return { markup: markups.join(""), extent: extentOf(written), isOurs };
}

/** A shared formula holds only while all its cells stay where and as they are. */
function brokenGroupsIn(
  rows: readonly MergedRow[],
  ours: SheetGrid | undefined,
  { results }: Importers,
): Set<string | undefined> {
  const members = new Set<CellSource>();
  for (const { cells } of ours?.rows ?? [])
    for (const { source } of cells) if (source.formula?.attributes.t === "shared") members.add(source);
  for (const { start, cells } of members.size ? rows : []) {
    for (const cell of cells) {
      const own = cell.cells.ours;
      if (!own?.formula || own.source.row !== start || own.source.column !== cell.start) continue;
      if (cell.formula === own.formula && results(cell) === "ours") members.delete(own.source);
    }
  }
  return new Set(Array.from(members, ({ formula }) => formula?.attributes.si));
}

/** Undefined unless our markup will do. */
function copyRow(row: MergedRow, number: number, context: CellContext): WrittenRow | undefined {
  const ours = storedRowOf(row.lines.ours);
  if (!ours || !row.isOurs || number > LAST_ROW) return undefined;
  const isInPlace = ours.number === number;
  if (ours.element && !(isInPlace && ours.attributes.r !== undefined)) return undefined;
  let kept = 0;
  for (const cell of row.cells) {
    if (!keepsOurContent(cell, number, context)) return undefined;
    if (cell.cells.ours?.source.markup) kept++;
  }
  if (kept !== ours.cells.length) return undefined;
  const markup = isInPlace ? ours.markup : ours.markup.replace(PLAIN_ROW_NUMBER, `$<before>${number}`);
  return { number, markup, left: ours.cells[0]?.column, right: ours.cells.at(-1)?.column };
}

/** Undefined if there is nothing to write. */
function composeRow(row: MergedRow, number: number, context: CellContext): WrittenRow | undefined {
  const { lines, settingsFrom } = row;
  let content = "";
  let left: number | undefined;
  let right: number | undefined;
  for (const cell of row.cells) {
    for (let start = cell.start; start < cell.start + cell.count; start++) {
      const markup = writeCell(start === cell.start ? cell : { ...cell, start }, number, context);
      if (!markup) break;
      content += markup;
      left ??= start;
      right = start;
    }
  }
  if (right !== undefined && (number > LAST_ROW || right > LAST_COLUMN))
    throw new Error("the insertions push cells off the edge of a sheet");
  if (number > LAST_ROW) return undefined;

  const ours = storedRowOf(lines.ours);
  const settings = settingsFrom === "theirs" ? theirSettings(lines.theirs?.source, context) : {};
  if (ours) return { number, markup: rewritten(ours, number, settings, content, context), left, right };
  if (!content && !Object.values(settings).some(Boolean)) return undefined;
  const markup = newElement(context.holder, "row", { r: String(number), ...settings }, content);
  return { number, markup, left, right };
}

/** `spans` is only a hint at the columns in use, and may no longer be true. */
function rewritten(
  row: StoredRow,
  number: number,
  settings: Settings,
  cells: string,
  { holder }: CellContext,
): string {
  const { element } = row;
  const changes = { r: String(number), ...settings, spans: undefined };
  if (element) {
    const others = element.elements().map((child) => (child.name === "c" ? "" : child.markup));
    return edited(element, [
      ...attributeEdits(element, changes),
      newContent(element, cells + others.join("")),
    ]);
  }
  const { prefix, rowEnd } = plainPatterns(holder);
  const { r, ...attributes } = { ...row.attributes, ...changes };
  let tag = `<${prefix}row r="${r}"`;
  for (const [name, value] of Object.entries<string | undefined>(attributes))
    if (value !== undefined) tag += ` ${name}="${escapeAttribute(value)}"`;
  return cells ? `${tag}>${cells}${rowEnd}` : `${tag}/>`;
}

function theirSettings(theirs: LineSource, { styles }: CellContext): Settings {
  const { s } = theirs?.attributes ?? {};
  return {
    ...Object.fromEntries(ROW_SETTINGS.map((name) => [name, theirs?.attributes[name]])),
    s: s && styles.cellStyle(s),
  };
}

function extentOf(rows: readonly WrittenRow[]): string {
  const used = rows.filter(({ left }) => left !== undefined);
  const [first, last] = [used[0], used.at(-1)];
  if (!first || !last) return "A1";
  const left = used.reduce((least, row) => Math.min(least, row.left ?? least), LAST_COLUMN);
  const right = used.reduce((most, row) => Math.max(most, row.right ?? most), 1);
  return `${spellAddress({ row: first.number, column: left })}:${spellAddress({ row: last.number, column: right })}`;
}
