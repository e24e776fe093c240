import { columnName } from "../formats/sheet/address.ts";
import type { CellChange, GridDiff, RowDiff } from "./changes.ts";
import { isOneSided } from "./count.ts";
import type { Palette } from "./palette.ts";
import { bandEvent, type CellEdit, cellEdits, formulaOf } from "./wording.ts";

export function columnLines({ columns }: GridDiff, palette: Palette): string[] {
  return columns
    .filter(isOneSided)
    .map((band) => oneSidedLine(band.after !== undefined, bandEvent("column", band), palette));
}

export function rowLines({ rows }: GridDiff, sheet: string, palette: Palette): string[] {
  const prefix = /^[\p{L}\p{N}_.]+$/u.test(sheet) ? sheet : `'${sheet.replaceAll("'", "''")}'`;
  return rows.flatMap((row) => {
    if (isOneSided(row)) return oneSidedLine(row.after !== undefined, wholeRow(row), palette);
    const lines: string[] = [];
    const reformatted: string[] = [];
    for (const change of row.changes) {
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

function oneSidedLine(isAdded: boolean, text: string, palette: Palette): string {
  return isAdded ? palette.paint("added", `+ ${text}`) : palette.paint("removed", `- ${text}`);
}

function wholeRow(row: RowDiff): string {
  const cells = (row.after === undefined ? row.beforeCells : row.afterCells)
    .map((cell) =>
      [cell.text, formulaOf(cell), cell.note && `(note: ${cell.note})`].filter(Boolean).join(" "),
    )
    .filter(Boolean);
  return bandEvent("row", row) + (cells.length ? `: ${cells.join(" | ")}` : "");
}

/** Where the cells are now, or were if their column is gone. */
function addressOf(row: RowDiff, { columns }: CellChange): string {
  const isGone = columns.after === undefined;
  const [left, top] = [columns.after ?? columns.before ?? 1, (isGone ? row.before : row.after) ?? 1];
  const first = `${columnName(left)}${top}`;
  const last = `${columnName(left + columns.count - 1)}${top + row.count - 1}`;
  return (first === last ? first : `${first}:${last}`) + (isGone ? " (deleted column)" : "");
}

function editText({ aspect, before, after }: CellEdit, palette: Palette): string {
  const nothing = aspect === "value" ? "(empty)" : "(none)";
  const arrow = `${palette.paint("removed", before || nothing)} → ${palette.paint("added", after || nothing)}`;
  if (aspect !== "value") return `${aspect} ${arrow}`;
  return before === after ? `${arrow} (another type of value)` : arrow;
}
