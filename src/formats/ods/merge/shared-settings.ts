import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, otherSide, SIDES, type Side, type Three, winnerOf } from "../../../align/three.ts";
import type { SpreadsheetMeaning } from "../meaning.ts";
import { VALIDATION, validationKeys } from "./cell-keys.ts";
import { spreadsheetOf, type Workbook } from "./workbook.ts";

/** Reports what depends on numbers that the other side's edits make wrong, and that cannot be rewritten. */
export function reportSharedSettings(
  { plan }: Workbook,
  meanings: Three<SpreadsheetMeaning>,
  conflicts: Conflicts,
): void {
  const spreadsheets = mapThree(meanings, ({ pack }) => spreadsheetOf(pack));
  const shifts = (side: Side, axis: "rows" | "columns"): boolean =>
    plan.sheets.some((sheet) => sheet?.[axis].some(({ start, at }) => (at[side] ?? start) !== start));
  for (const side of SIDES) {
    if (
      spreadsheets[side].child("table:tracked-changes")?.elements().length &&
      (shifts(side, "rows") || shifts(side, "columns"))
    )
      conflicts.settle("the recorded changes, whose cells moved");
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
  if (
    SIDES.some(
      (side) =>
        fields[side] &&
        fields[side] !== fields.base &&
        fields[side] !== fields[otherSide(side)] &&
        shifts(side, "columns"),
    )
  )
    conflicts.settle("a filter or sort, whose columns moved");

  // Each save numbers the validations afresh.
  const validations = mapThree(meanings, (meaning, version) =>
    validationKeys(spreadsheets[version].root, meaning),
  );
  const disputed = new Set<string>();
  for (const { cells, from } of plan.sheets.flatMap(
    (sheet) => sheet?.rows.flatMap((row) => row.cells) ?? [],
  )) {
    const name = cells[from.style]?.source.element.attributes[VALIDATION];
    if (name === undefined) continue;
    const keys = mapThree(validations, (byName) => byName.get(name));
    const winner = winnerOf(keys);
    if (winner && keys[winner] !== keys[from.style]) disputed.add(name);
  }
  for (const name of disputed) conflicts.settle(`the cells that use the validation ${name}`);
}
