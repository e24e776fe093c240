// The faults that a merge could give a spreadsheet.
import { duplicateFaults } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { checkOdf } from "../../odf/merge/check.ts";
import { countOf } from "../cells.ts";
import { GridMeaning } from "../meaning.ts";
import { DEFAULT_STYLE, ROWS_REPEATED, STYLE_NAME, VALIDATION } from "../names.ts";
import { type KnownRows, type ListedRow, scanContent } from "../scan.ts";
import { validationsIn } from "../styles/grid-styles.ts";
import { withoutRows } from "./without-rows.ts";

/** `known` has rows that need not be parsed again. */
export function faultsOf(pack: Package, known: KnownRows | undefined): string[] {
  const meaning = new GridMeaning(pack);
  const content = scanContent(meaning, known);
  const { root, sheets } = content;
  const tables = sheets.map(({ table }) => table);
  const faults = sheets.length ? duplicateFaults(tables, "table:name") : ["no sheet is left"];
  for (const { rows } of sheets) if (uncoveredIn(rows)) faults.push("merged cells overlap or are incomplete");

  const { styles, validations } = namesIn(sheets.flatMap(({ rows }) => rows));
  const defined = validationsIn(root);
  for (const name of validations)
    if (name && !defined.has(name)) faults.push("a cell names a missing validation");
  for (const name of styles)
    if (name && !meaning.styleOf(root, name)) faults.push("a row names a missing style");
  return [...checkOdf(withoutRows(pack, content)), ...faults];
}

/** How many more cells the merged ones reach over than are marked as covered. */
function uncoveredIn(rows: readonly ListedRow[]): number {
  let uncovered = 0;
  for (const { element, stored } of rows)
    for (const { count, span, isCovered } of stored.cells)
      if (span || isCovered)
        uncovered +=
          count * countOf(element, ROWS_REPEATED) * (span && !isCovered ? span.rows * span.columns - 1 : -1);
  return uncovered;
}

function namesIn(rows: readonly ListedRow[]): Record<"styles" | "validations", Set<string | undefined>> {
  const [styles, validations] = [new Set<string | undefined>(), new Set<string | undefined>()];
  for (const { stored } of rows) {
    styles.add(stored.attributes[STYLE_NAME]).add(stored.attributes[DEFAULT_STYLE]);
    for (const { styleName, extras } of stored.cells) {
      if (styleName) styles.add(styleName);
      if (extras) validations.add(extras[VALIDATION]);
    }
  }
  return { styles, validations };
}
