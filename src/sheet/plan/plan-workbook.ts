// Plans the merge of workbooks, in any format. `planWorkbook` is the way in, and plan-sheet.ts takes each sheet
// through these stages:
// 1. identity/ compares each side with the base: which row and column is which.
// 2. layout.ts merges the insertions, deletions and moves into the rows and columns of the result.
// 3. plan-cells.ts chooses each cell's content, format and note. translation.ts takes formulas to the result's
//    addresses, and formulas.ts chooses between them.
// 4. beside-sorts.ts, new-rows.ts, new-columns.ts, adjacent-rows.ts and broken-references.ts revise the cells, for
//    what only shows when both sides' edits meet.
import type { Conflicts } from "../../align/conflicts.ts";
import { mapSides, mapVersions, type Side } from "../../align/three.ts";
import type { SheetVersions, WorkbookPlan } from "../model.ts";
import { ReferenceCheck } from "./broken-references.ts";
import { FormulaMerge } from "./formulas.ts";
import type { MergedWorkbook } from "./merged-sheet.ts";
import { SheetPlanner } from "./plan-sheet.ts";
import { WorkbookShift } from "./translation.ts";

/** Plans all sheets at once, since a formula follows the changes in the sheets that it refers to. */
export function planWorkbook<C, L>(
  sheets: readonly SheetVersions<C, L>[],
  conflicts: Conflicts,
): WorkbookPlan<C, L> {
  const planners = sheets.map((sheet) => new SheetPlanner(sheet, conflicts));
  const kept = planners.filter(({ name }) => name !== undefined);
  const baseToSide = mapSides((side) => new WorkbookShift(planners.map((sheet) => sheet.moveToSide(side))));
  for (const planner of kept) planner.layOut(baseToSide);

  const byName = new Map(kept.map(({ name, merged }) => [name?.toLowerCase(), merged]));
  const workbook: MergedWorkbook = {
    toResult: mapVersions(
      (version) => new WorkbookShift(planners.map((sheet) => sheet.moveToResult(version))),
    ),
    sheetNamed: (name) => byName.get(name?.toLowerCase()),
    rangeFormulasOf: (side) => rangeFormulas(kept, side),
  };
  const formulas = new FormulaMerge(workbook, baseToSide);
  const check = new ReferenceCheck(workbook, new Map(kept.map(({ merged, changes }) => [merged, changes])));
  return {
    sheets: planners.map((planner) =>
      planner.name === undefined ? undefined : planner.plan(formulas, check),
    ),
    translations: workbook.toResult,
    growingTranslations: formulas.growingTranslations,
    baseToSide,
    chooseFormula: (originals, names) => {
      const choice = formulas.choose(originals, names);
      const { side = "ours" } = choice;
      const formula = originals[side];
      const isNew = formula && originals.ours !== originals.theirs && formulas.isEdit(originals, names, side);
      return isNew && check.faultOf(formula, names[side], side) ? { ...choice, side: undefined } : choice;
    },
    isEdited: (sheet, side) => planners[sheet]?.editsOf(side, baseToSide[side]).isEmpty === false,
  };
}

function* rangeFormulas(
  planners: readonly SheetPlanner<unknown, unknown>[],
  side: Side,
): Iterable<[string, string]> {
  for (const { name, rows } of planners.map(({ grids }) => grids[side]))
    for (const { cells } of rows)
      for (const { formula } of cells) if (formula?.includes(":")) yield [formula, name];
}
