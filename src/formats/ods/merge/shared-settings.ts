import type { Conflicts } from "../../../align/conflicts.ts";
import { mapSides, mapThree, otherSide, SIDES, type Side, type Three } from "../../../align/three.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { Workbook } from "./workbook.ts";

/** Reports what depends on numbers that the other side's edits make wrong, and that cannot be rewritten. */
export function reportSharedSettings(
  plan: Workbook["plan"],
  spreadsheets: Three<XmlElement>,
  conflicts: Conflicts,
): void {
  const report = (place: string, side: Side, own: string, other: string, outcome: string): void => {
    conflicts.raise({
      place,
      ...mapSides((teller) => (teller === side ? own : other)),
      isMarked: false,
      outcome,
    });
  };
  const shifts = (side: Side, axis: "rows" | "columns"): boolean =>
    plan.sheets.some((sheet) => sheet?.[axis].some(({ start, at }) => (at[side] ?? start) !== start));
  for (const side of SIDES) {
    if (
      spreadsheets[side].child("table:tracked-changes")?.elements().length &&
      (shifts(side, "rows") || shifts(side, "columns"))
    )
      report(
        "the recorded changes",
        side,
        "(has recorded changes)",
        "(moved rows or columns)",
        "they may point at the wrong cells",
      );
  }

  // Filters and sorts count their columns from the start of the range.
  const fields = mapThree(
    spreadsheets,
    (spreadsheet) =>
      spreadsheet
        .child("table:database-ranges")
        ?.descendants()
        .flatMap(({ attributes }) => attributes["table:field-number"] ?? [])
        .join() ?? "",
  );
  for (const side of SIDES) {
    const isNew = fields[side] && fields[side] !== fields.base && fields[side] !== fields[otherSide(side)];
    if (isNew && shifts(side, "columns"))
      report("a filter or sort", side, "(set it)", "(moved columns)", "it may go by the wrong column");
  }
}
