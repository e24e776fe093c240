import { mapSides, mapThree, otherSide, type Side } from "../../../align/three.ts";
import { LAST_COLUMN, LAST_ROW } from "../../../sheet/address.ts";
import type { Run } from "../../../sheet/identity/bands.ts";
import { overlapping } from "../../../sheet/plan/slots.ts";
import { type Reference, referencesIn, skeletonOf } from "../../../sheet/references.ts";
import { cached } from "../../../support/collections.ts";
import { recomputingOf } from "../tidy/recomputing.ts";
import type { Layout } from "./sheets.ts";
import { type MergedCell, valueSideOf } from "./write-cell.ts";

/** How far staleness is followed through new formulas that build on each other. */
const MOST_STEPS = 8;

interface Located {
  readonly sheet: string;
  readonly row: number;
  readonly cell: MergedCell;
}

/** By sheet and column, rows in order. */
type CellSet = Map<string, Map<number, Run[]>>;

/**
 * The formulas whose cached result neither side worked out from the merged cells. LibreOffice trusts a cached result
 * even when told to recalculate, so these lose theirs.
 */
export function staleResults({ sheets, plan }: Layout): Set<MergedCell> {
  const all = plan.sheets.flatMap((planned, number) => {
    const sheet = sheets[number]?.name?.toLowerCase() ?? "";
    return (planned?.rows ?? []).flatMap(({ start: row, cells }) =>
      cells.map((cell) => ({ sheet, row, cell })),
    );
  });
  const stale = new Set<MergedCell>();
  let doubtful = all.filter(({ cell }) => isDoubtful(cell));
  for (let step = 0; step < MOST_STEPS && doubtful.length; step++) {
    const unseen = mapSides((side) =>
      setOf(all.filter(({ cell }) => stale.has(cell) || isUnseenBy(cell, side))),
    );
    const count = stale.size;
    for (const { sheet, cell } of doubtful) {
      const { ours, theirs, base } = mapThree(cell.cells, (version) => version?.source.result);
      const isDisputed =
        new Set([ours, theirs, base]).size === 3 && ours !== undefined && theirs !== undefined;
      if (isDisputed || reads(cell.formula ?? "", sheet, unseen[valueSideOf(cell)])) stale.add(cell);
    }
    doubtful = stale.size > count ? doubtful.filter(({ cell }) => !stale.has(cell)) : [];
  }
  return stale;
}

/** A result is safe if the other side has the same formula, and its edits left the result alone. */
function isDoubtful(cell: MergedCell): boolean {
  const { formula, cells } = cell;
  if (!formula || !cells[valueSideOf(cell)]?.source.result) return false;
  const other = cells[otherSide(valueSideOf(cell))];
  const isVouchedFor =
    other?.source.result === cells.base?.source.result &&
    skeletonOf(other?.formula ?? "") === skeletonOf(formula);
  return !isVouchedFor && recomputingOf(formula, new Set()) !== "harmful";
}

function isUnseenBy(cell: MergedCell, side: Side): boolean {
  const [seen, merged] = [cell.cells[side], cell.cells[valueSideOf(cell)]];
  return (seen?.content ?? "") !== (merged?.content ?? "") || seen?.source.result !== merged?.source.result;
}

function setOf(cells: readonly Located[]): CellSet {
  const set: CellSet = new Map();
  for (const { sheet, row, cell } of cells)
    cached(
      cached(set, sheet, () => new Map<number, Run[]>()),
      cell.start,
      () => [],
    ).push({ start: row, count: 1 });
  return set;
}

function reads(formula: string, home: string, cells: CellSet): boolean {
  const isHit = ({ sheet = home, corners }: Reference): boolean => {
    const { row: top = 1, column: left = 1 } = corners[0] ?? {};
    const { row: bottom = LAST_ROW, column: right = LAST_COLUMN } = corners.at(-1) ?? {};
    return [...(cells.get(sheet.toLowerCase()) ?? [])].some(
      ([column, rows]) => column >= left && column <= right && overlapping(rows, top, bottom - top + 1),
    );
  };
  return referencesIn(formula).some(isHit);
}
