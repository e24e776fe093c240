import type { Conflicts } from "../../../align/conflicts.ts";
import { columnNumber } from "../../../sheet/address.ts";
import type { Note } from "./note-boxes.ts";
import type { MergedRow } from "./write-rows.ts";

const HEADING = "Merge conflict";
/** A cell, rows or columns. */
const PLACE = /^([A-Z]*)(\d*)(:[A-Z\d]+)?$/;

/** The notes that show a sheet's conflicts. */
export function markConflicts(name: string, rows: readonly MergedRow[], conflicts: Conflicts): Note[] {
  const notes: Note[] = [];
  conflicts.list.forEach((conflict, index) => {
    const { place, ours, theirs, isMarked } = conflict;
    const match = !isMarked && place.startsWith(`${name}!`) && PLACE.exec(place.slice(name.length + 1));
    if (!match) return;
    const [range, letters = "", digits] = match;
    const text = `${HEADING} in ${range}\nOurs: ${ours}\nTheirs: ${theirs}`;
    notes.push({ row: Number(digits) || 1, column: columnNumber(letters) || 1, text });
    conflicts.list[index] = { ...conflict, isMarked: true };
  });
  for (const { start: row, cells } of rows)
    for (const { start: column, conflictNote } of cells)
      if (conflictNote) notes.push({ row, column, text: conflictNote.join("\n") });
  return notes;
}
