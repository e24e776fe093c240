// Which stored results of formulas are still right after a merge. LibreOffice and openpyxl show a stored result even
// when the file asks for a recalculation, so one that may be stale has to go. The way in is `judgeResults`.
import type { Conflicts } from "../align/conflicts.ts";
import {
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Three,
  VERSIONS,
  winnerOf,
} from "../align/three.ts";
import type { PlannedCell, SheetVersions, WorkbookPlan } from "./model.ts";
import { Calculations } from "./results/calculations.ts";
import { type DefinedName, mergeDefinitions, type Table } from "./results/definitions.ts";
import { ANYTHING, type Calculation } from "./results/dependents.ts";
import { type CalculatedCell, scanSheet } from "./results/scan-sheet.ts";
import type { ResultReader } from "./results/self-contained.ts";

export type { DefinedName, Table };

export interface CalculatedWorkbook<C, L> {
  /** As given to `planWorkbook`. */
  readonly sheets: readonly SheetVersions<C, L>[];
  readonly plan: WorkbookPlan<C, L>;
  readonly names: Three<readonly DefinedName[]>;
  readonly tables: Three<readonly Table[]>;
  readonly resultOf: ResultReader<C>;
}

/** The side whose stored value a planned cell gets, or undefined if it must get none. A typed value is never stale. */
export type StoredResults<C> = (cell: PlannedCell<C>) => Side | undefined;

/**
 * A side's result is right if that side had the same formula in that place, and the merge changes nothing that the
 * formula reads, at any depth. The user is told how many results are dropped.
 */
export function judgeResults<C, L>(
  workbook: CalculatedWorkbook<C, L>,
  conflicts: Conflicts,
): StoredResults<C> {
  const sides = chooseSides(workbook);
  const dropped = [...sides].reduce(
    (sum, [{ cell, row }, side]) => sum + (side ? 0 : cell.count * row.count),
    0,
  );
  if (dropped)
    conflicts.notices.push(
      dropped === 1
        ? "1 formula lost its stored result, which may be out of date. Opening and saving the workbook brings it back."
        : `${dropped} formulas lost their stored results, which may be out of date. Opening and saving the workbook brings them back.`,
    );
  const byCell = new Map([...sides].map(([{ cell }, side]) => [cell, side]));
  return (cell) => (byCell.has(cell) ? byCell.get(cell) : cell.from.content);
}

function chooseSides<C, L>(workbook: CalculatedWorkbook<C, L>): Map<CalculatedCell<C>, Side | undefined> {
  const { sheets, plan, resultOf } = workbook;
  const defined = VERSIONS.flatMap((version) => [...workbook.names[version], ...workbook.tables[version]]);
  const names = new Set(defined.map(({ name }) => name.toLowerCase()));
  const scans = sheets.map((sheet, number) => {
    const planned = plan.sheets[number];
    return planned && scanSheet(number, planned, sheet, resultOf, names);
  });
  const cells = scans.flatMap((scan) => scan?.calculated ?? []);
  const results = new Map<Calculation, Three<string>>(cells.map((cell) => [cell, resultsOf(cell, resultOf)]));
  const hasResults = [...results.values()].some(({ ours, theirs }) => ours || theirs);
  if (!hasResults && !scans.some((scan) => scan?.keepsResults)) return new Map();

  const calculations = new Calculations(
    sheets,
    scans.map((scan) => scan?.sideAddresses()),
    mergeDefinitions(workbook.names, sheets, plan),
    mergeDefinitions(workbook.tables, sheets, plan),
  );
  addCells(cells, calculations);
  const staleFor = (side: Side, passesOn: (reader: Calculation) => boolean): Set<Calculation> => {
    const unseenValues = scans.flatMap((scan) => scan?.unseenValues[side] ?? []);
    const outdated = cells.filter((cell) => isOutdated(results.get(cell), side));
    return calculations.dependents.reachedFrom(
      calculations.isUnmoved[side] ? unseenValues : [...unseenValues, ANYTHING],
      [...calculations.unseen[side], ...outdated],
      passesOn,
    );
  };
  const atMost = mapSides((side) => staleFor(side, () => true));
  // A change goes no further than a formula whose result, as the other side shows, stayed what it was.
  const staysPut = (reader: Calculation, side: Side): boolean => {
    const { ours, theirs } = results.get(reader) ?? {};
    return Boolean(ours) && ours === theirs && !atMost[otherSide(side)].has(reader);
  };
  const allHaveResult = cells.every((cell) =>
    SIDES.some((side) => results.get(cell)?.[side] && !atMost[side].has(cell)),
  );
  const stale = allHaveResult
    ? atMost
    : mapSides((side) => staleFor(side, (reader) => !staysPut(reader, side)));
  return new Map(
    cells.map((calculated) => {
      const stored = SIDES.filter((side) => results.get(calculated)?.[side]);
      const right = stored.find((side) => !stale[side].has(calculated));
      const { cells: versions, from } = calculated.cell;
      const source = versions[from.content];
      const hasNone = stored.length === 0 && !(source && resultOf(source));
      return [calculated, hasNone ? from.content : right];
    }),
  );
}

/** A side has no result here if the plan gives its cell from another place. */
function resultsOf<C>({ cell, seen }: CalculatedCell<C>, resultOf: ResultReader<C>): Three<string> {
  return mapThree(cell.cells, (own, version) => {
    const result = own && resultOf(own);
    const inPlace = version === "base" ? own : seen[version];
    return result && inPlace && resultOf(inPlace) === result ? result : "";
  });
}

/** Only the other side has a new result, perhaps for a reason that no cell shows, such as refreshed links. */
function isOutdated(results: Three<string> | undefined, side: Side): boolean {
  if (!results?.base || !results.ours || !results.theirs) return false;
  return results.ours !== results.theirs && winnerOf(results) === otherSide(side);
}

function addCells(cells: readonly CalculatedCell<unknown>[], calculations: Calculations): void {
  const inArrays = new Set<string>();
  for (const reader of cells) {
    const { cell, gives, seen } = reader;
    const content = cell.cells[cell.from.content]?.content;
    if (content) inArrays.add([gives.sheet, gives.bottom, gives.right].join());
    if (cell.formula) {
      calculations.addFormula(reader, cell.formula);
      continue;
    }
    // The other cells of an array are as stale as its first, which lies to the left or above.
    for (const { row, column } of [
      { row: gives.top, column: gives.left - 1 },
      { row: gives.top - 1, column: gives.left },
    ]) {
      const neighbour = { sheet: gives.sheet, top: row, bottom: row, left: column, right: column };
      if (inArrays.has([gives.sheet, row, column].join())) calculations.dependents.add(reader, neighbour);
    }
    for (const side of SIDES) if (seen[side]?.content !== content) calculations.unseen[side].push(reader);
  }
}
