import type { Package } from "../../common/package.ts";
import { duplicateFaults } from "../../merge/unique-ids.ts";
import { checkOdf } from "../../odf/merge/check.ts";
import { countOf } from "../cells.ts";
import { isSheet } from "../meaning.ts";
import { COVERED, VALIDATION } from "./cell-keys.ts";
import { spreadsheetOf } from "./workbook.ts";

export function check(pack: Package): string[] {
  const spreadsheet = spreadsheetOf(pack);
  const sheets = spreadsheet.elements().filter(isSheet);
  const validations = new Set(
    spreadsheet
      .child("table:content-validations")
      ?.elements()
      .map(({ attributes }) => attributes["table:name"]),
  );
  const faults = sheets.length ? duplicateFaults(sheets, "table:name") : ["no sheet is left"];
  for (const sheet of sheets) {
    let uncovered = 0;
    for (const row of sheet.descendants("table:table-row")) {
      for (const cell of row.elements()) {
        const copies = countOf(row, "rows-repeated") * countOf(cell, "columns-repeated");
        uncovered +=
          copies *
          (cell.name === COVERED ? -1 : countOf(cell, "rows-spanned") * countOf(cell, "columns-spanned") - 1);
        const validation = cell.attributes[VALIDATION];
        if (validation && !validations.has(validation)) faults.push("a cell names a missing validation");
      }
    }
    if (uncovered) faults.push("merged cells overlap or are incomplete");
  }
  return [...checkOdf(pack), ...faults];
}
