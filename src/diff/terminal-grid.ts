// The changes of a sheet as lines for a terminal.
import { LINE_BREAK } from "../flow/inline-text.ts";
import type { Cell } from "../flow/outline.ts";
import type { AlignedRun } from "../sheet/runs.ts";
import { groupBy } from "../support/collections.ts";
import type { GridDiff } from "./changes.ts";
import { isOneSided, startsIn } from "./count.ts";
import type { Palette } from "./palette.ts";
import { addressOf, cellEdits, cellText, isWordy, linesEvent, type WordedCellEdit } from "./wording.ts";
import { diffWords } from "./words.ts";

/** A line for each run of inserted or deleted columns, with what they hold in the rows that both versions have. */
export function columnLines({ columns, rows }: GridDiff, palette: Palette): string[] {
  const alignment = columns.filter(isOneSided);
  const cells = groupBy(
    rows.flatMap(({ changes }) => changes.filter((change) => isOneSided(change.columns))),
    (change) => alignment.find((aligned) => startsIn(aligned, change.columns)),
  );
  return alignment.map((aligned) => {
    const content = cells.get(aligned)?.flatMap(({ before, after }) => after ?? before ?? []);
    return wholeLine("column", aligned, content ?? [], palette);
  });
}

/** A line for each sort and move, each edited cell and each inserted or deleted row. Results come last. */
export function rowLines({ rows, moves }: GridDiff, sheet: string, palette: Palette): string[] {
  const prefix = /^[\p{L}\p{N}_.]+$/u.test(sheet) ? sheet : `'${sheet.replaceAll("'", "''")}'`;
  const results: string[] = [];
  const lines = rows.flatMap((row) => {
    if (isOneSided(row)) return wholeLine("row", row, row.after ? row.afterCells : row.beforeCells, palette);
    return row.changes.flatMap((change) => {
      const edits = isOneSided(change.columns) ? [] : cellEdits(change);
      if (edits.length === 0) return [];
      const names = [change.label, change.header].filter(Boolean).join(", ");
      const place = palette.paint("plain", `${prefix}!${addressOf(row, change)}${names && ` (${names})`}`);
      const line = `~ ${place}: ${edits.map((edit) => editText(edit, palette)).join("; ")}`;
      if (edits.some(({ aspect }) => aspect !== "result")) return line;
      results.push(line);
      return [];
    });
  });
  return [...moves.map((move) => `~ ${palette.paint("remark", move)}`), ...lines, ...results];
}

function wholeLine(
  axis: "row" | "column",
  aligned: AlignedRun,
  cells: readonly Cell[],
  palette: Palette,
): string {
  const texts = cells.map(cellText).filter(Boolean);
  const text = linesEvent(axis, aligned) + (texts.length ? `: ${withBreakSigns(texts.join(" | "))}` : "");
  return aligned.after ? palette.paint("added", `+ ${text}`) : palette.paint("removed", `- ${text}`);
}

function editText(edit: WordedCellEdit, palette: Palette): string {
  const [before, after] = [withBreakSigns(edit.before), withBreakSigns(edit.after)];
  const label = edit.aspect === "value" ? "" : `${edit.aspect} `;
  if (!edit.remark && isWordy(edit)) return label + palette.words(diffWords(before, after));
  const nothing = label ? "(none)" : "(empty)";
  const arrow = `${palette.paint("removed", before || nothing)} → ${palette.paint("added", after || nothing)}`;
  return label + arrow + (edit.remark ? palette.paint("remark", ` (${edit.remark})`) : "");
}

function withBreakSigns(text: string): string {
  return text.replaceAll("\n", LINE_BREAK);
}
