import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, SIDES, type Side, type Three } from "../../../align/three.ts";
import { columnNumber, spellAddress } from "../../../sheet/address.ts";
import type { SheetGrid } from "../grid.ts";
import type { Note } from "./note-boxes.ts";
import type { MergedCell } from "./write-cell.ts";
import type { MergedRow } from "./write-rows.ts";

const HEADING = "Merge conflict";
/** A cell, rows or columns. */
const PLACE = /^([A-Z]*)(\d*)(:[A-Z\d]+)?$/;

/** Decides between what one side did and what the other did against it. */
export function settleAgainst(
  conflicts: Conflicts,
  place: string,
  side: Side,
  [own, other]: readonly [string, string],
): Side {
  return side === "ours" ? conflicts.settle(place, own, other) : conflicts.settle(place, other, own);
}

/** Lists the disputed cells of a sheet, and returns the notes that show them and the sheet's other conflicts. */
export function markConflicts(
  name: string,
  rows: readonly MergedRow[],
  grids: Three<SheetGrid | undefined>,
  conflicts: Conflicts,
): Note[] {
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
  for (const { start: row, cells } of rows) {
    // The merge of the comments reports a disputed note.
    for (const cell of cells.filter((candidate) => candidate.conflicts.some((aspect) => aspect !== "note"))) {
      const { base, ours, theirs } = describe(cell, grids);
      const address = { row, column: cell.start };
      conflicts.raise({ place: `${name}!${spellAddress(address)}`, ours, theirs, isMarked: true });
      notes.push({ ...address, text: `${HEADING}\nTheirs: ${theirs}\nBase: ${base}` });
    }
  }
  return notes;
}

function describe({ cells, conflicts }: MergedCell, grids: Three<SheetGrid | undefined>): Three<string> {
  const texts = mapThree(cells, (cell, version) =>
    cell?.formula ? `=${cell.formula}` : (cell && grids[version]?.textOf?.(cell)) || "(empty)",
  );
  const looksAlike = texts.ours === texts.theirs;
  return mapThree(texts, (text, version) => {
    const cell = cells[version];
    // A number format may hide the difference.
    const shown =
      looksAlike && conflicts.includes("content") && Number(cell?.content) ? String(cell?.content) : text;
    const isRestyled =
      SIDES.some((side) => side === version) &&
      (conflicts.includes("style")
        ? (cell?.style ?? "") !== (cells.base?.style ?? "")
        : looksAlike && shown === text);
    return isRestyled ? `${shown} (formatted differently)` : shown;
  });
}
