// What a person did to the rows and columns of one sheet, worked out from their content, since a file gives them no
// ids. Both diff and merge start at `compareSheets`. For each axis:
// 1. lines.ts turns the rows or columns into tokens, and align-lines.ts aligns them.
// 2. moves.ts finds the lines that changed places, and ambiguous.ts the pairs that cannot be trusted.
// Then sorts.ts, partial-sorts.ts and blocks.ts explain what moved as sorts, or as cells that were cut and pasted.
import type { Address } from "../address.ts";
import { type AnyGrid, type Axis, type CellRow, hasContent, haveSameStyle, isFilled } from "../cells.ts";
import {
  type AlignedRun,
  byStart,
  endOf,
  isPaired,
  joinAligned,
  overlapping,
  type Run,
  segmentsOf,
  united,
} from "../runs.ts";
import { alignLines } from "./align-lines.ts";
import { findAmbiguous, isAnotherRecord } from "./ambiguous.ts";
import {
  type BlockMove,
  type ChangedCell,
  changedCells,
  findBlocks,
  partedRows,
  vacatedCells,
  withBlocksMoved,
} from "./blocks.ts";
import { haveSameKey, type Line, LineMaker } from "./lines.ts";
import { withMoves } from "./moves.ts";
import { findPartialSorts } from "./partial-sorts.ts";
import { findSorts, type Sort } from "./sorts.ts";

/** Beyond any grid. */
export const ENDLESS = 2 ** 30;

export interface AxisChange {
  /** In the order of the new version. The last is endless. */
  readonly alignment: readonly AlignedRun[];
  /** Lines of the old version whose partner may be another record, on which an edit of the other side must not land. */
  readonly ambiguous: readonly Run[];
}

export interface SheetChange extends Readonly<Record<Axis, AxisChange>> {
  readonly sorts: readonly Sort[];
  /** Rows of the old version in which a value changed, and those of them that now hold a record with another label. */
  readonly edited: readonly Run[];
  readonly replaced: readonly Run[];
  /** In the old version's addresses. The rows and columns are those of the old version with these moved. */
  readonly blocks: readonly BlockMove[];
  /** Cells of the old version that were cleared, or whose content went elsewhere and could not be followed. */
  readonly vacated: readonly Address[];
}

interface Comparison extends Pick<SheetChange, Axis | "replaced"> {
  readonly changed: readonly ChangedCell[];
}

const IN_PLACE: AxisChange = { alignment: [{ before: 1, after: 1, count: ENDLESS }], ambiguous: [] };

export function compareSheets(
  before: AnyGrid,
  after: AnyGrid,
  { maker = new LineMaker(), findsBlocks = true } = {},
): SheetChange {
  let comparison = align(before.rows, after.rows, maker);
  let blocks = findsBlocks ? movedBlocks(comparison, before, after, maker) : [];
  // The blocks count only if moving them leaves fewer cells to explain.
  const afterMoves = blocks.length > 0 && align(withBlocksMoved(before.rows, blocks), after.rows, maker);
  if (afterMoves && afterMoves.changed.length < comparison.changed.length) comparison = afterMoves;
  else blocks = [];

  const { rows, columns } = withLastLinesDeleted(comparison, before, after);
  return {
    rows: { ...rows, ambiguous: united([...rows.ambiguous, ...partedRows(comparison.changed)]) },
    columns,
    blocks,
    edited: united(comparison.changed.flatMap((cell) => (cell.before ? { start: cell.row, count: 1 } : []))),
    replaced: comparison.replaced,
    sorts: findSorts(rows.alignment, after.rows),
    vacated: vacatedCells(comparison.changed),
  };
}

function movedBlocks(comparison: Comparison, before: AnyGrid, after: AnyGrid, maker: LineMaker): BlockMove[] {
  const { columns, changed } = comparison;
  const sorted = partialSorts(comparison, before, after);
  if (sorted.length > 0) return sorted;
  const pasted = findBlocks(changed, before.rows);
  // A wide block that is pasted further right looks like inserted columns, but for the cells that stayed behind.
  const mayLookInserted = columns.alignment.length > 1 && changed.some((cell) => !cell.after);
  if (pasted.length > 0 || !mayLookInserted) return pasted;
  return findBlocks(align(before.rows, after.rows, maker, IN_PLACE).changed, before.rows);
}

/** Whole rows explain a sort well enough if only numbers stayed behind, as a numbering does. */
function partialSorts({ rows, columns, changed }: Comparison, before: AnyGrid, after: AnyGrid): BlockMove[] {
  const hasMovedRows = rows.alignment.some(({ isMoved }) => isMoved);
  const isUnexplained =
    partedRows(changed).length > 0 ||
    (hasMovedRows && vacatedCells(changed).some((cell) => !cell.after || cell.before.startsWith("'")));
  if (!isUnexplained || columns.alignment.length > 1) return [];
  const inPlace = changedCells(before.rows, after.rows, IN_PLACE.alignment, IN_PLACE.alignment);
  return findPartialSorts(inPlace, [before.rows, after.rows]);
}

/** Aligns the columns by what they hold in any row, and then the rows by the columns that both versions have. */
function align(
  before: readonly CellRow[],
  after: readonly CellRow[],
  maker: LineMaker,
  given?: AxisChange,
): Comparison {
  const [oldColumns, newColumns] = maker.columns(before, after);
  const columns = given ?? alignAxis(oldColumns, newColumns);
  const areInPlace =
    columns.alignment.length === 1 && (given || endOf(oldColumns.at(-1)) === endOf(newColumns.at(-1)));
  const shared = sharedColumns(columns, oldColumns, newColumns);
  const oldRows = areInPlace ? maker.rowsInPlace(before) : maker.rowsThrough(before, shared, "before");
  const newRows = areInPlace ? maker.rowsInPlace(after) : maker.rowsThrough(after, shared, "after");
  const rows = alignAxis(oldRows, newRows);

  const pairs = segmentsOf(
    rows.alignment.filter(isPaired),
    oldRows,
    newRows,
    areInPlace ? haveSameKey : undefined,
  );
  const suspects = pairs.map(({ aligned }) => aligned);
  const isOneAmbiguousRow = ({ before: row, count }: AlignedRun): boolean =>
    count === 1 && overlapping(rows.ambiguous, row) !== undefined;
  const replaced = pairs
    .filter((pair) => isOneAmbiguousRow(pair.aligned) && isAnotherRecord(pair))
    .map(({ aligned }) => ({ start: aligned.before ?? 0, count: 1 }));
  return {
    rows,
    columns,
    replaced: replaced.sort(byStart),
    changed: changedCells(before, after, suspects, columns.alignment),
  };
}

/** A column that was added or cleared at the right end must not make every row differ. */
function sharedColumns(
  { alignment }: AxisChange,
  before: readonly Line[],
  after: readonly Line[],
): AlignedRun[] {
  const last = alignment.at(-1) as AlignedRun;
  const count = Math.min(endOf(before.at(-1)) - (last.before ?? 0), endOf(after.at(-1)) - (last.after ?? 0));
  return [...alignment.slice(0, -1), { ...last, count: Math.max(count, 0) }];
}

function alignAxis(before: readonly Line[], after: readonly Line[]): AxisChange {
  const { alignment: finite, guessed } = withMoves(alignLines(before, after), before, after);
  // With nothing after them to show a shift, the last lines count as filled or cleared, not as inserted or deleted.
  const paired = finite.filter(isPaired);
  const ends = paired.map(({ before: start = 0, count }) => start + count);
  const oldEnd = ends.reduce((most, end) => Math.max(most, end), 1);
  const newEnd = (paired.at(-1)?.after ?? 1) + (paired.at(-1)?.count ?? 0);
  const inner = finite.filter((aligned) =>
    aligned.before === undefined ? (aligned.after ?? 0) < newEnd : aligned.before < oldEnd,
  );
  const alignment = joinAligned([...inner, { before: oldEnd, after: newEnd, count: ENDLESS }]);
  return { alignment, ambiguous: united([...guessed, ...findAmbiguous(alignment, before, after)]) };
}

/** Clearing the last lines leaves their formats in place, while deleting them pulls up those behind. */
function withLastLinesDeleted(
  comparison: Comparison,
  before: AnyGrid,
  after: AnyGrid,
): Record<Axis, AxisChange> {
  const along = (axis: Axis): AxisChange => {
    const change = comparison[axis];
    const { before: start = 1, after: target = 1 } = change.alignment.at(-1) ?? {};
    const [oldEnd, newEnd] = [contentEnd(before, axis), contentEnd(after, axis)];
    const first = start + newEnd - target;
    if (first >= oldEnd || newEnd < target) return change;
    const tailFrom = (old: number): AlignedRun => ({ before: old, after: newEnd, count: ENDLESS });
    const mismatches = (tail: AlignedRun): number =>
      formatMismatches(
        before,
        after,
        axis === "rows" ? [tail] : comparison.rows.alignment,
        axis === "rows" ? comparison.columns.alignment : [tail],
      );
    if (mismatches(tailFrom(oldEnd)) >= mismatches(tailFrom(first))) return change;
    const kept = { before: start, after: target, count: first - start };
    const deleted = { before: first, after: undefined, count: oldEnd - first };
    return {
      ...change,
      alignment: joinAligned([...change.alignment.slice(0, -1), kept, deleted, tailFrom(oldEnd)]),
    };
  };
  return { rows: along("rows"), columns: along("columns") };
}

function contentEnd({ rows }: AnyGrid, axis: Axis): number {
  if (axis === "rows") return endOf(rows.findLast(hasContent));
  return rows.reduce((most, { cells }) => Math.max(most, endOf(cells.findLast(isFilled))), 1);
}

function formatMismatches(
  before: AnyGrid,
  after: AnyGrid,
  rows: readonly AlignedRun[],
  columns: readonly AlignedRun[],
): number {
  const keptColumns = columns.filter(isPaired);
  const cells = segmentsOf(rows.filter(isPaired), before.rows, after.rows).flatMap((row) =>
    segmentsOf(keptColumns, row.before?.cells ?? [], row.after?.cells ?? []),
  );
  return cells.filter((cell) => !haveSameStyle(cell.before, cell.after)).length;
}
