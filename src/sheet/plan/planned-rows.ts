import type { Side } from "../../align/three.ts";
import { mapThree, mapVersions } from "../../align/three.ts";
import { byStart, endOf, overlapping } from "../identity/bands.ts";
import type { PlannedCell, Slot } from "../model.ts";
import type { MergedSheet } from "./merged-sheet.ts";
import { advanced } from "./slots.ts";

/** A row whose cells are planned, and may still be revised. */
export interface PendingRow<C> extends Slot {
  cells: readonly PlannedCell<C>[];
  /** Whether a cell has come from another place, so that our row's markup cannot be kept. */
  isRevised: boolean;
}

/** The planned cell in that column, or an empty one. */
export function plannedAt<C>(
  row: PendingRow<C>,
  column: number,
  merged: MergedSheet<C>,
  holder: Side,
): PlannedCell<C> {
  const at = mapVersions((version) => merged.positionIn(version, "columns", column));
  const planned = overlapping(row.cells, column) ?? {
    cells: { base: undefined, ours: undefined, theirs: undefined },
    from: { content: holder, style: holder, note: holder },
    formula: undefined,
    conflicts: [],
  };
  return { ...planned, start: column, count: 1, at };
}

/** Puts a single cell in its row, where it may part a run of equal ones. */
export function revise<C>(row: PendingRow<C>, cell: PlannedCell<C>): void {
  const old = overlapping(row.cells, cell.start);
  const skipped = old ? endOf(cell) - old.start : 0;
  const rest = old
    ? [
        { ...old, count: cell.start - old.start },
        {
          ...old,
          start: endOf(cell),
          count: old.count - skipped,
          at: mapThree(old.at, (at) => advanced(at, skipped)),
        },
      ]
    : [];
  row.cells = [
    ...row.cells.filter((other) => other !== old),
    ...rest.filter(({ count }) => count > 0),
    cell,
  ].sort(byStart);
  row.isRevised = true;
}
