import { plainText } from "../flow/changes.ts";
import type { AlignedRun } from "../sheet/runs.ts";
import type { BlockDiff, CellChange, FileDiff, RowDiff, SectionDiff } from "./changes.ts";

export interface Counts {
  added: number;
  removed: number;
}

/** Lines added and removed, as git's --stat counts them: a changed line is one of each. */
export function countChanges({ beforePath, afterPath, sections }: FileDiff): Counts {
  const total = { added: 0, removed: 0 };
  for (const { added, removed } of sections.map(countSection)) {
    total.added += added;
    total.removed += removed;
  }
  if (beforePath === undefined) total.added ||= 1;
  if (afterPath === undefined) total.removed ||= 1;
  return total;
}

export function isSectionChanged(section: SectionDiff): boolean {
  const { added, removed } = countSection(section);
  return added + removed > 0;
}

export function isBlockChanged({ status }: BlockDiff): boolean {
  return status !== "same";
}

export function isOnlyReformatted({ status, before, after }: BlockDiff): boolean {
  return status === "changed" && plainText(before) === plainText(after);
}

export function isRowChanged(row: RowDiff): boolean {
  return isOneSided(row) || row.changes.length > 0;
}

/** A cell that was filled or emptied gains or loses its formatting as a matter of course. */
export function isCellReformatted({ before, after, aspects }: CellChange): boolean {
  return (
    aspects.includes("format") && (aspects.length === 1 || (before !== undefined && after !== undefined))
  );
}

/** Whether the rows or columns were inserted or deleted. */
export function isOneSided({ before, after }: AlignedRun): boolean {
  return before === undefined || after === undefined;
}

/** Whether `part` starts within a run of inserted or deleted lines. */
export function startsIn(aligned: AlignedRun, part: AlignedRun): boolean {
  const side = aligned.after === undefined ? "before" : "after";
  const offset = (part[side] ?? 0) - (aligned[side] ?? 0);
  return offset >= 0 && offset < aligned.count;
}

function countSection({ before, after, isMoved, blocks, grid, remarks }: SectionDiff): Counts {
  const lines: { readonly before?: unknown; readonly after?: unknown }[] = [
    ...blocks.filter(isBlockChanged),
    ...(grid?.rows.filter(isRowChanged) ?? []),
  ];
  // A column's cells count with their rows. An empty one would otherwise go unseen.
  if (grid && before && after && lines.length === 0)
    for (const column of grid.columns.filter(isOneSided)) lines.push(column);
  const lineless = [...(grid?.moves ?? []), ...remarks.filter(({ kind }) => kind !== "formatting")];
  for (const _ of lineless) lines.push({ before, after });
  if (isMoved || (before?.title ?? "") !== (after?.title ?? "")) lines.push({ before, after });
  return {
    added: lines.filter((line) => line.after !== undefined).length,
    removed: lines.filter((line) => line.before !== undefined).length,
  };
}
