// Chooses the content, format and note of each cell in one row of the result. The way in is `planCells`.
import {
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Three,
  VERSIONS,
  winnerOf,
} from "../../align/three.ts";
import type { AnyCell } from "../cells.ts";
import { type CellRow, hasContent } from "../cells.ts";
import { changedProperties, formatOf } from "../describe.ts";
import { ENDLESS } from "../identity/compare-sheets.ts";
import type { Aspect, GridCell, MergedRun, PlannedCell } from "../model.ts";
import { spellPattern } from "../row-patterns.ts";
import { overlapping, type Run } from "../runs.ts";
import { type CellInVersions, raiseCellConflict, raiseRowConflict } from "./cell-conflicts.ts";
import { cutAtRuns } from "./merged-runs.ts";
import type { SheetContext } from "./sheet-context.ts";
import { inResult } from "./sheet-context.ts";
import { isSameFormula } from "./translation.ts";

const ASPECTS: readonly Aspect[] = ["content", "style", "note"];
const ALL_OURS = { content: "ours", style: "ours", note: "ours" } as const;
/** By column, shared by all the cells that no version has moved. */
const IN_PLACE: Three<number>[] = [];
const NONE: readonly never[] = [];

type Versions<C> = MergedRun & { readonly runs: Three<GridCell<C> | undefined> };

/** How the three versions of a cell compare. */
interface Comparison<C> extends CellInVersions<C> {
  /** Undefined where the sides conflict. */
  readonly winners: Record<Aspect, Side | undefined>;
  /** The aspects in which the sides differ. */
  readonly differences: readonly Aspect[];
  /** Those of the differences that a side brought about. */
  editsOf(side: Side): Aspect[];
}

export function planCells<C>(
  row: MergedRun,
  rows: Three<CellRow<C> | undefined>,
  sheet: SheetContext<C>,
): PlannedCell<C>[] {
  const versions = versionsOf(sheet.merged.layout.columns, rows);
  if (mayMixRecords(row, rows, sheet)) return planAmbiguousRow(row, versions, sheet);
  // Clearing a row beats a formula that was filled down through it, as deleting it does.
  const clearer = SIDES.find((side) => row.at[side] && !hasContent(rows[side]) && hasContent(rows.base));
  const { toResult } = sheet.formulas.workbook;
  const formulaIn = (side: Side, { formula, start }: GridCell<C>): string | undefined => {
    const onlyRowsMoved = formula && row.count === 1 && !toResult[side].isIdentity && sheet.keepsColumns;
    const pattern = onlyRowsMoved && sheet.patterns.of(formula, row.at[side] ?? 0, start);
    if (pattern) return row.at[side] === row.start ? formula : spellPattern(pattern, row.start);
    return inResult(formula, side, sheet);
  };

  return versions.map((cell) => {
    const { start, count, at, runs } = cell;
    // Most cells of a large sheet are the same on both sides.
    const { ours, theirs } = runs;
    if (ours && theirs && areAlike(ours, theirs)) {
      const formula = formulaIn("ours", ours);
      if (formula === formulaIn("theirs", theirs))
        return { start, count, at, cells: runs, from: ALL_OURS, formula, conflicts: NONE };
    }
    const compared = compare(row, cell, sheet);
    const winners = { ...compared.winners };
    if (clearer && at[clearer] && row.at[otherSide(clearer)]) winners.content = clearer;
    for (const side of SIDES) {
      if (!at[side] || !overlapping(sheet.changes[side].columns.ambiguous, at.base, count)) continue;
      for (const aspect of compared.editsOf(otherSide(side))) winners[aspect] = undefined;
    }
    return decide({ ...compared, winners }, sheet);
  });
}

function areAlike(one: AnyCell, other: AnyCell): boolean {
  return one.content === other.content && one.style === other.style && one.note === other.note;
}

/** Whether one side's row may be another record than the one that the other side edited. */
function mayMixRecords(
  { at, count }: MergedRun,
  rows: Three<CellRow | undefined>,
  sheet: SheetContext,
): boolean {
  if (!at.base || !at.ours || !at.theirs) return false;
  const inBase = { start: at.base, count };
  return SIDES.some(
    (side) =>
      overlapping(sheet.changes[side].rows.ambiguous, at.base, count) &&
      sheet.editsOf(otherSide(side)).dependsOnRecords(inBase, !hasContent(rows[side])),
  );
}

/** Two records must not be mixed, so the row is one conflict. */
function planAmbiguousRow<C>(
  row: MergedRun,
  versions: readonly Versions<C>[],
  sheet: SheetContext<C>,
): PlannedCell<C>[] {
  const compared = versions.map((cell) => compare(row, cell, sheet));
  const conflictsIn = ({ at, differences, editsOf }: Comparison<C>): readonly Aspect[] =>
    at.ours && at.theirs ? differences : SIDES.flatMap(editsOf);
  const inConflict = compared.filter((cell) => conflictsIn(cell).length > 0);
  const { chosen, conflictNote } = inConflict.length
    ? raiseRowConflict(inConflict, sheet)
    : { chosen: undefined, conflictNote: NONE };
  return compared.map((cell) => {
    const aspects = conflictsIn(cell);
    const sideOf = (aspect: Aspect): Side =>
      (aspects.includes(aspect) ? chosen : cell.winners[aspect]) ?? "ours";
    const planned = plannedFrom(cell, sideOf);
    return cell === inConflict[0] && !chosen ? { ...planned, conflicts: aspects, conflictNote } : planned;
  });
}

/** Two changes of a format combine, unless they give one property two values. Whatever has no winner is a conflict. */
function decide<C>(cell: Comparison<C>, sheet: SheetContext<C>): PlannedCell<C> {
  const { winners, cells } = cell;
  const formats = winners.style
    ? undefined
    : mapThree(cells, (own, version) => formatOf(sheet.grids[version], own));
  const changed = mapSides((side): readonly string[] =>
    formats ? changedProperties(formats.base, formats[side]) : NONE,
  );
  const clashing = changed.ours.filter(
    (name) => changed.theirs.includes(name) && formats?.ours[name] !== formats?.theirs[name],
  );
  const canCombine = SIDES.every((side) => changed[side].length > 0);
  const inConflict = ASPECTS.filter((aspect) => {
    if (aspect === "style" && canCombine) return clashing.length > 0;
    // A format that cannot read a note out merges its notes by itself.
    return !winners[aspect] && (aspect !== "note" || sheet.grids.ours.noteOf);
  });
  const { chosen, conflictNote } = inConflict.length
    ? raiseCellConflict(cell, inConflict, canCombine ? clashing : [...changed.ours, ...changed.theirs], sheet)
    : { chosen: undefined, conflictNote: undefined };
  const planned = plannedFrom(cell, (aspect) => winners[aspect] ?? chosen ?? "ours");
  const styled = planned.from.style;
  const otherProperties = canCombine
    ? changed[otherSide(styled)].filter((name) => !changed[styled].includes(name))
    : NONE;
  return {
    ...planned,
    otherProperties: otherProperties.length ? otherProperties : undefined,
    conflicts: chosen ? NONE : inConflict,
    conflictNote: chosen ? undefined : conflictNote,
  };
}

function plannedFrom<C>(
  { start, count, at, cells, formulas }: Comparison<C>,
  sideOf: (aspect: Aspect) => Side,
): PlannedCell<C> {
  const from = { content: sideOf("content"), style: sideOf("style"), note: sideOf("note") };
  return { start, count, at, cells, from, formula: formulas[from.content], conflicts: NONE };
}

/** Wherever any version has a cell. */
function versionsOf<C>(columns: readonly MergedRun[], rows: Three<CellRow<C> | undefined>): Versions<C>[] {
  const [base, ours, theirs] = [
    rows.base?.cells ?? NONE,
    rows.ours?.cells ?? NONE,
    rows.theirs?.cells ?? NONE,
  ];
  if (!areInPlace(columns) || !areCutAlike(base, ours) || !areCutAlike(base, theirs))
    return cutAtRuns<GridCell<C>>(columns, { base, ours, theirs }).filter(
      ({ runs }) => runs.base || runs.ours || runs.theirs,
    );
  return base.map((cell, index) => {
    const { start, count } = cell;
    IN_PLACE[start] ??= { base: start, ours: start, theirs: start };
    return {
      start,
      count: Math.min(count, ENDLESS),
      at: IN_PLACE[start],
      runs: { base: cell, ours: ours[index], theirs: theirs[index] },
    };
  });
}

export function areInPlace(columns: readonly MergedRun[]): boolean {
  return columns.length === 1 && VERSIONS.every((version) => columns[0]?.at[version] === 1);
}

function areCutAlike(cells: readonly Run[], others: readonly Run[]): boolean {
  if (cells === others) return true;
  return (
    cells.length === others.length &&
    cells.every(({ start, count }, index) => start === others[index]?.start && count === others[index].count)
  );
}

function compare<C>(
  row: MergedRun,
  { runs: cells, ...column }: Versions<C>,
  sheet: SheetContext<C>,
): Comparison<C> {
  const originals = mapThree(cells, (cell) => cell?.formula);
  const places = mapThree(row.at, (ownRow, version) => {
    const ownColumn = column.at[version];
    return ownRow && ownColumn ? { row: ownRow, column: ownColumn } : undefined;
  });
  const hasFormula = originals.base || originals.ours || originals.theirs;
  const { side: formulaSide, formulas } = hasFormula
    ? sheet.formulas.choose(originals, sheet.names, {
        ...places,
        result: { row: row.start, column: column.start },
      })
    : { side: "ours" as const, formulas: originals };
  const holders = SIDES.filter((side) => places[side]);
  const keysOf = (aspect: Aspect): Three<string> => mapThree(cells, (cell) => cell?.[aspect] ?? "");
  const keys = { content: keysOf("content"), style: keysOf("style"), note: keysOf("note") };
  const formulasDiffer = !isSameFormula(formulas.ours, formulas.theirs);
  const differences = ASPECTS.filter(
    (aspect) => keys[aspect].ours !== keys[aspect].theirs || (aspect === "content" && formulasDiffer),
  );

  const isEdit = (aspect: Aspect, side: Side): boolean =>
    keys[aspect][side] !== keys[aspect].base ||
    (aspect === "content" && sheet.formulas.isEdit(originals, sheet.names, side));
  const winnerIn = (aspect: Aspect): Side | undefined => {
    if (holders.length < 2) return holders[0] ?? "ours";
    if (aspect !== "content" || !formulasDiffer) return winnerOf(keys[aspect]);
    if (keys.content.ours === keys.content.theirs) return formulaSide;
    const editors = SIDES.filter((side) => isEdit(aspect, side));
    return editors.length === 1 ? editors[0] : undefined;
  };
  return {
    ...column,
    row,
    cells,
    formulas,
    differences,
    winners: { content: winnerIn("content"), style: winnerIn("style"), note: winnerIn("note") },
    editsOf: (side) =>
      holders.includes(side)
        ? differences.filter((aspect) => (places.base || aspect !== "style") && isEdit(aspect, side))
        : [],
  };
}
