import type { Conflicts } from "../../../align/conflicts.ts";
import { mapSides, SIDES, type Three } from "../../../align/three.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { Workbook } from "./workbook.ts";

/** Each recorded change gives its cell's address at the time, so they cannot be made to follow the other's edits. */
export function reportRecordedChanges(
  plan: Workbook["plan"],
  spreadsheets: Three<XmlElement>,
  conflicts: Conflicts,
): void {
  for (const side of SIDES) {
    if (!spreadsheets[side].child("table:tracked-changes")?.elements().length) continue;
    const lines = plan.sheets.flatMap((sheet) => (sheet ? [...sheet.rows, ...sheet.columns] : []));
    if (lines.every(({ start, at }) => (at[side] ?? start) === start)) continue;
    conflicts.raise({
      place: "the recorded changes",
      ...mapSides((teller) => (teller === side ? "(has recorded changes)" : "(moved rows or columns)")),
      isMarked: false,
      outcome: "they may point at the wrong cells",
    });
  }
}
