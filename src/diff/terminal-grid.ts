import type { Cell } from "../formats/outline.ts";
import { columnName } from "../formats/sheet/address.ts";
import { groupBy } from "../support/collections.ts";
import type { Band, CellChange, GridDiff, RowDiff } from "./changes.ts";
import { isOneSided } from "./count.ts";
import type { Palette } from "./palette.ts";
import { bandEvent, type CellEdit, cellEdits, formulaOf } from "./wording.ts";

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

export function rowLines({ rows }: GridDiff, sheet: string, palette: Palette): string[] {
  const prefix = /^[\p{L}\p{N}_.]+$/u.test(sheet) ? sheet : `'${sheet.replaceAll("'", "''")}'`;
  return rows.flatMap((row) => {
    if (isOneSided(row)) return wholeLine("row", row, row.after ? row.afterCells : row.beforeCells, palette);
    const lines: string[] = [];
    const reformatted: string[] = [];
    for (const change of row.changes.filter(({ columns }) => !isOneSided(columns))) {
      const address = addressOf(row, change);
      const edits = cellEdits(change).filter(({ aspect }) => aspect !== "format");
      const texts = edits.map((edit) => editText(edit, palette));
      if (edits.length && change.before && change.after && change.aspects.includes("format"))
        texts.push(palette.paint("remark", "formatting changed"));
      if (edits.length)
        lines.push(`~ ${palette.paint("plain", `${prefix}!${address}`)}: ${texts.join("; ")}`);
      else reformatted.push(address);
    }
    const remark = (text: string): number => lines.push(`~ ${palette.paint("remark", text)}`);
    if (reformatted.length) remark(`${prefix}!${reformatted.join(", ")}: formatting changed`);
    if (row.isReformatted) remark(bandEvent("row", row, "changed in height, visibility or style"));
    return lines;
  });
}

function wholeLine(axis: "row" | "column", band: Band, cells: readonly Cell[], palette: Palette): string {
  const texts = cells.map(cellText).filter(Boolean);
  const text = bandEvent(axis, band) + (texts.length ? `: ${texts.join(" | ")}` : "");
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

function editText({ aspect, before, after }: CellEdit, palette: Palette): string {
  const nothing = aspect === "value" ? "(empty)" : "(none)";
  const arrow = `${palette.paint("removed", before || nothing)} → ${palette.paint("added", after || nothing)}`;
  if (aspect !== "value") return `${aspect} ${arrow}`;
  return before === after ? `${arrow} (another type of value)` : arrow;
}
