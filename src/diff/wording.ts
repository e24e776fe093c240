import { LEAST_SIMILARITY, similarity } from "../align/similarity.ts";
import type { Cell, Section } from "../flow/outline.ts";
import { exactValue } from "../formats/workbook/exact-value.ts";
import { columnName } from "../sheet/address.ts";
import { spellArea } from "../sheet/describe.ts";
import type { AlignedRun } from "../sheet/runs.ts";
import type { CellChange, FileDiff, RowDiff, SectionDiff } from "./changes.ts";

const LONGEST_VALUE = 24;

/** Such as "added" or "renamed from old.docx". Undefined for a file that kept its name. */
export function fileEvent({ beforePath, afterPath }: FileDiff): string | undefined {
  if (beforePath === undefined) return "added";
  if (afterPath === undefined) return "deleted";
  return beforePath === afterPath ? undefined : `renamed from ${beforePath}`;
}

export function fileName({ beforePath, afterPath }: FileDiff): string {
  return afterPath ?? beforePath ?? "";
}

export function sectionLabel({ before, after, beforeNumber, afterNumber }: SectionDiff): string {
  const section = after ?? before;
  return section ? numberedTitle(section, afterNumber ?? beforeNumber ?? 0) : "";
}

/** The title, with a slide's number: "Slide 3: Plans". */
export function numberedTitle({ kind, title }: Section, number: number): string {
  if (kind !== "slide") return title;
  const rest = title.replace(/^Slide\b/, "");
  return `Slide ${number}${rest === title && title ? ": " : ""}${rest}`;
}

/** What happened to the section as a whole. */
export function sectionEvents({ before, after, beforeNumber, isMoved }: SectionDiff): string[] {
  if (!before || !after) return (before ?? after)?.kind === "parts" ? [] : [before ? "deleted" : "added"];
  const events: string[] = [];
  if (isMoved)
    events.push(
      after.kind === "slide" || after.kind === "sheet" ? `moved from position ${beforeNumber}` : "moved",
    );
  if (before.title !== after.title) events.push(`was “${before.title}”`);
  return events;
}

export function sheetName({ name, title }: Section): string {
  return name ?? title;
}

/** Such as "4" or "4–6" for rows, and "C" or "C–E" for columns. */
export function linesLabel(axis: "row" | "column", start: number, count: number): string {
  const nameOf = axis === "row" ? String : columnName;
  return count > 1 ? `${nameOf(start)}–${nameOf(start + count - 1)}` : nameOf(start);
}

/** Such as "row 4 inserted" or "columns C–E deleted". */
export function linesEvent(axis: "row" | "column", { before, after, count }: AlignedRun): string {
  const label = linesLabel(axis, after ?? before ?? 1, count);
  return `${axis}${count > 1 ? "s" : ""} ${label} ${after === undefined ? "deleted" : "inserted"}`;
}

/** One thing about a cell that changed, other than its format. */
export interface WordedCellEdit {
  readonly aspect: Exclude<CellChange["aspects"][number], "format">;
  readonly before: string;
  readonly after: string;
  readonly remark?: string;
}

export function cellEdits({ before, after, aspects }: CellChange): WordedCellEdit[] {
  const edits: WordedCellEdit[] = [];
  const [old, value] = [exactValue(before), exactValue(after)];
  const withResult = (cell: Cell | undefined, shown: string): string =>
    cell?.formula ? formulaOf(cell) + (shown && old !== value ? ` (${shown})` : "") : shown;
  if (aspects.includes("formula")) {
    const remark = formulaRemark(before, after, value);
    edits.push({
      aspect: "formula",
      before: withResult(before, old),
      after: withResult(after, value),
      ...(remark && { remark }),
    });
  } else if (aspects.includes("value") || aspects.includes("result")) {
    const remark = old === value ? "another type of value" : undefined;
    edits.push({
      aspect: aspects.includes("value") ? "value" : "result",
      before: old,
      after: value,
      ...(remark && { remark }),
    });
  }
  if (aspects.includes("note"))
    edits.push({ aspect: "note", before: before?.note ?? "", after: after?.note ?? "" });
  return edits;
}

function formulaRemark(before: Cell | undefined, after: Cell | undefined, value: string): string | undefined {
  if (after?.formulaDigest) return before?.formulaDigest ? "formula changed" : "formula added";
  const isOverwritten = (before?.formula || before?.formulaDigest) && !after?.formula && value;
  return isOverwritten ? "formula overwritten by a value" : undefined;
}

export function addressOf(row: RowDiff, { columns }: CellChange): string {
  return spellArea(
    { start: row.after ?? 1, count: row.count },
    { start: columns.after ?? 1, count: columns.count },
  );
}

export function cellText(cell: Cell): string {
  return [cell.text, formulaOf(cell), cell.note && `(note: ${cell.note})`].filter(Boolean).join(" ");
}

/** Whether an edit reads better word by word than as "old → new". */
export function isWordy({ before, after }: WordedCellEdit): boolean {
  const isLong = Math.max(before.length, after.length) > LONGEST_VALUE;
  return isLong && before !== after && similarity(before, after) >= LEAST_SIMILARITY;
}

export function formulaOf(cell: Cell | undefined): string {
  return cell?.formula === undefined ? "" : `=${cell.formula}`;
}
