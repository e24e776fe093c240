import { LINE_BREAK } from "../flow/inline-text.ts";
import type { Cell } from "../flow/outline.ts";
import { columnName } from "../sheet/address.ts";
import type { Band } from "../sheet/identity/bands.ts";
import { groupBy } from "../support/collections.ts";
import type { CellChange, GridDiff, RowDiff } from "./changes.ts";
import { isCellReformatted, isOneSided } from "./count.ts";
import type { Palette } from "./palette.ts";
import { bandEvent, bandLabel, type CellEdit, cellEdits, formulaOf, isWordy } from "./wording.ts";
import { diffWords } from "./words.ts";

const NAMES_PER_LINE = 12;

/** A line for each run of inserted or deleted columns, with what they hold in the rows that both versions have. */
export function columnLines({ columns, rows }: GridDiff, palette: Palette): string[] {
  const bands = columns.filter(isOneSided);
  const cells = groupBy(
    rows.flatMap(({ changes }) => changes.filter((change) => isOneSided(change.columns))),
    (change) => bands.find((band) => covers(band, change.columns)),
  );
  return bands.map((band) => {
    const content = cells.get(band)?.flatMap(({ before, after }) => after ?? before ?? []);
    return wholeLine("column", band, content ?? [], palette);
  });
}

function covers(band: Band, part: Band): boolean {
  const side = band.after === undefined ? "before" : "after";
  const offset = (part[side] ?? 0) - (band[side] ?? 0);
  return offset >= 0 && offset < band.count;
}

/** A line for each edited cell and each inserted or deleted row, then the changes of formatting, gathered. */
export function rowLines({ rows, moves }: GridDiff, sheet: string, palette: Palette): string[] {
  const prefix = /^[\p{L}\p{N}_.]+$/u.test(sheet) ? sheet : `'${sheet.replaceAll("'", "''")}'`;
  const reformatted: string[] = [];
  const lines = rows.flatMap((row) => {
    if (isOneSided(row)) return wholeLine("row", row, row.after ? row.afterCells : row.beforeCells, palette);
    return row.changes.flatMap((change) => {
      if (isOneSided(change.columns)) return [];
      const address = addressOf(row, change);
      if (isCellReformatted(change)) reformatted.push(address);
      const texts = cellEdits(change).map((edit) => editText(edit, palette));
      return texts.length ? `~ ${palette.paint("plain", `${prefix}!${address}`)}: ${texts.join("; ")}` : [];
    });
  });
  const resized = rows.flatMap((row) =>
    row.isReformatted ? bandLabel("row", row.after ?? 1, row.count) : [],
  );
  const remarks = [
    ...listed(reformatted).map((cells) => `${prefix}!${cells}: formatting changed`),
    ...listed(resized).map((numbers) => `row ${numbers}: height, visibility or style changed`),
  ];
  const remarked = (remark: string): string => `~ ${palette.paint("remark", remark)}`;
  return [...moves.map(remarked), ...lines, ...remarks.map(remarked)];
}

function listed(names: readonly string[]): string[] {
  const lists: string[] = [];
  for (let start = 0; start < names.length; start += NAMES_PER_LINE)
    lists.push(names.slice(start, start + NAMES_PER_LINE).join(", "));
  return lists;
}

function wholeLine(axis: "row" | "column", band: Band, cells: readonly Cell[], palette: Palette): string {
  const texts = cells.map(cellText).filter(Boolean);
  const text = bandEvent(axis, band) + (texts.length ? `: ${withBreakSigns(texts.join(" | "))}` : "");
  return band.after ? palette.paint("added", `+ ${text}`) : palette.paint("removed", `- ${text}`);
}

function cellText(cell: Cell): string {
  return [cell.text, formulaOf(cell), cell.note && `(note: ${cell.note})`].filter(Boolean).join(" ");
}

function addressOf(row: RowDiff, { columns }: CellChange): string {
  const [left, top] = [columns.after ?? 1, row.after ?? 1];
  const first = `${columnName(left)}${top}`;
  const last = `${columnName(left + columns.count - 1)}${top + row.count - 1}`;
  return first === last ? first : `${first}:${last}`;
}

function editText(edit: CellEdit, palette: Palette): string {
  const [before, after] = [withBreakSigns(edit.before), withBreakSigns(edit.after)];
  const label = edit.aspect === "value" ? "" : `${edit.aspect} `;
  if (isWordy(edit)) return label + palette.words(diffWords(before, after));
  const nothing = label ? "(none)" : "(empty)";
  const arrow = `${palette.paint("removed", before || nothing)} → ${palette.paint("added", after || nothing)}`;
  return label + arrow + (before === after ? " (another type of value)" : "");
}

function withBreakSigns(text: string): string {
  return text.replaceAll("\n", LINE_BREAK);
}
