import type { Conflicts } from "../../align/conflicts.ts";
import { mapSides, mapVersions, otherSide, type Side, type Version } from "../../align/three.ts";
import type { Band } from "../identity/bands.ts";
import type { SheetVersions, WorkbookPlan } from "../model.ts";
import type { Reference } from "../references.ts";
import { FormulaMerge } from "./formulas.ts";
import { SheetPlanner } from "./plan-sheet.ts";
import { bandsOf, overlapping } from "./slots.ts";
import { type SheetMove, WorkbookShift } from "./translation.ts";

type AnyPlanner = SheetPlanner<unknown, unknown>;

/** Plans all sheets at once, since a formula follows the changes in the sheets that it refers to. */
export function planWorkbook<C, L>(
  sheets: readonly SheetVersions<C, L>[],
  conflicts: Conflicts,
): WorkbookPlan<C, L> {
  const planners = sheets.map((sheet) => new SheetPlanner(sheet, conflicts));
  const baseToSide = mapSides((side) => new WorkbookShift(planners.map((sheet) => moveToSide(sheet, side))));
  for (const planner of planners) if (planner.name !== undefined) planner.layOut(baseToSide);

  const toResult = mapVersions(
    (version) => new WorkbookShift(planners.map((sheet) => moveToResult(sheet, version))),
  );
  const byName = mapSides(
    (side) => new Map(planners.map((sheet) => [sheet.names[side]?.toLowerCase(), sheet])),
  );
  const formulas = new FormulaMerge({
    baseToSide,
    toResult,
    resultToSide: mapSides(
      (side) => new WorkbookShift(planners.map((sheet) => reversed(moveToResult(sheet, side)))),
    ),
    pointsAtMoved: (reference, sheet, side) => {
      const target = byName[side].get((reference.sheet ?? sheet)?.toLowerCase() ?? "");
      const inResult = toResult[side].reference(reference, sheet);
      return Boolean(target && inResult && wasMoved(inResult, target, otherSide(side)));
    },
  });
  return {
    sheets: planners.map((planner) => (planner.name === undefined ? undefined : planner.plan(formulas))),
    translations: toResult,
    widenings: toResult,
    chooseFormula: (originals, names) => {
      const choice = formulas.choose(originals, names);
      const { side = "ours" } = choice;
      const formula = originals[side];
      const isNew = formula && originals.ours !== originals.theirs && formulas.isEdit(originals, names, side);
      return isNew && formulas.isBroken(formula, names[side], side) ? { ...choice, side: undefined } : choice;
    },
    isEdited: (sheet, side) => planners[sheet]?.editsOf(side, baseToSide[side]).isEmpty === false,
  };
}

function moveToSide({ names, changes }: AnyPlanner, side: Side): SheetMove {
  return {
    from: names.base,
    to: names[side],
    rows: changes[side].rows.bands,
    columns: changes[side].columns.bands,
  };
}

function moveToResult({ names, name, slots }: AnyPlanner, version: Version): SheetMove {
  return {
    from: names[version],
    to: name,
    rows: bandsOf(slots.rows, version),
    columns: bandsOf(slots.columns, version),
  };
}

function reversed({ from, to, rows, columns }: SheetMove): SheetMove {
  const reverse = ({ before, after, count }: Band): Band => ({ before: after, after: before, count });
  return { from: to, to: from, rows: rows.map(reverse), columns: columns.map(reverse) };
}

/** Whether a reference in the result names one cell, whose row or column a side moved. */
function wasMoved({ corners }: Reference, { slots, changes }: AnyPlanner, mover: Side): boolean {
  const [corner, ...others] = corners;
  if (!corner || others.length) return false;
  return (
    [
      ["rows", corner.row],
      ["columns", corner.column],
    ] as const
  ).some(([axis, position = 0]) => {
    const slot = overlapping(slots[axis], position);
    return slot?.at.base && overlapping(changes[mover][axis].moved, slot.at.base + position - slot.start);
  });
}
