// What a person did to the rows and columns of one sheet, worked out from their content. Both diff and merge start here.
import type { Address } from "../address.ts";
import { type AnyGrid, type Axis, type CellRow, hasContent, isFilled } from "../cells.ts";
import { alignLines } from "./align-lines.ts";
import {
  type Band,
  byStart,
  endOf,
  isPaired,
  joinBands,
  overlapping,
  type Run,
  stretchesOf,
  united,
} from "./bands.ts";
import {
  type BlockMove,
  type ChangedCell,
  changedCells,
  findBlocks,
  partedRows,
  vacatedCells,
  withBlocksMoved,
} from "./blocks.ts";
import { findUnsure, isAnotherRecord } from "./doubts.ts";
import { haveSameKey, type Line, LineMaker } from "./lines.ts";
import { withMoves } from "./moves.ts";
import { findPartialSorts } from "./partial-sorts.ts";
import { findSorts, type Sort } from "./sorts.ts";

/** Beyond any grid. */
export const ENDLESS = 2 ** 30;

export interface AxisChange {
  /** In the order of the new version. The last is endless. */
  readonly bands: readonly Band[];
  /** Lines of the old version whose partner may be another record, on which an edit of the other side must not land. */
  readonly unsure: readonly Run[];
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

interface Alignment extends Pick<SheetChange, Axis | "replaced"> {
  readonly changed: readonly ChangedCell[];
}

const IN_PLACE: AxisChange = { bands: [{ before: 1, after: 1, count: ENDLESS }], unsure: [] };

export function compareSheets(
  before: AnyGrid,
  after: AnyGrid,
  { maker = new LineMaker(), findsBlocks = true } = {},
): SheetChange {
  let alignment = align(before.rows, after.rows, maker);
  let blocks = findsBlocks ? partialSorts(alignment, before, after) : [];
  if (findsBlocks && blocks.length === 0) blocks = findBlocks(alignment.changed, before.rows);
  // A wide block that is pasted further right looks like inserted columns, but for the cells that stayed behind.
  if (
    findsBlocks &&
    blocks.length === 0 &&
    alignment.columns.bands.length > 1 &&
    alignment.changed.some((cell) => !cell.after)
  )
    blocks = findBlocks(align(before.rows, after.rows, maker, IN_PLACE).changed, before.rows);
  const afterMoves = blocks.length > 0 && align(withBlocksMoved(before.rows, blocks), after.rows, maker);
  if (afterMoves && afterMoves.changed.length < alignment.changed.length) alignment = afterMoves;
  else blocks = [];

  const { rows, columns } = withLastLinesDeleted(alignment, before, after);
  return {
    rows: { ...rows, unsure: united([...rows.unsure, ...partedRows(alignment.changed)]) },
    columns,
    blocks,
    edited: united(alignment.changed.flatMap((cell) => (cell.before ? { start: cell.row, count: 1 } : []))),
    replaced: alignment.replaced,
    sorts: findSorts(rows.bands, after.rows),
    vacated: vacatedCells(alignment.changed),
  };
}

/** Whole rows explain a sort well enough if only numbers stayed behind, as a numbering does. */
function partialSorts({ rows, columns, changed }: Alignment, before: AnyGrid, after: AnyGrid): BlockMove[] {
  const hasMovedRows = rows.bands.some(({ isMoved }) => isMoved);
  const isUnexplained =
    partedRows(changed).length > 0 ||
    (hasMovedRows && vacatedCells(changed).some((cell) => !cell.after || cell.before.startsWith("'")));
  if (!isUnexplained || columns.bands.length > 1) return [];
  const inPlace = changedCells(before.rows, after.rows, IN_PLACE.bands, IN_PLACE.bands);
  return findPartialSorts(inPlace, [before.rows, after.rows]);
}

/** Aligns the columns by what they hold in any row, and then the rows by the columns that both versions have. */
function align(
  before: readonly CellRow[],
  after: readonly CellRow[],
  maker: LineMaker,
  given?: AxisChange,
): Alignment {
  const [oldColumns, newColumns] = maker.columns(before, after);
  const columns = given ?? alignAxis(oldColumns, newColumns);
  const areInPlace =
    columns.bands.length === 1 && (given || endOf(oldColumns.at(-1)) === endOf(newColumns.at(-1)));
  const shared = sharedColumns(columns, oldColumns, newColumns);
  const oldRows = areInPlace ? maker.rowsInPlace(before) : maker.rowsThrough(before, shared, "before");
  const newRows = areInPlace ? maker.rowsInPlace(after) : maker.rowsThrough(after, shared, "after");
  const rows = alignAxis(oldRows, newRows);

  const pairs = stretchesOf(
    rows.bands.filter(isPaired),
    oldRows,
    newRows,
    areInPlace ? haveSameKey : undefined,
  );
  const suspects = pairs.map(({ band }) => band);
  const replaced = pairs
    .filter(
      (pair) => pair.band.count === 1 && overlapping(rows.unsure, pair.band.before) && isAnotherRecord(pair),
    )
    .map(({ band }) => ({ start: band.before ?? 0, count: 1 }));
  return {
    rows,
    columns,
    replaced: replaced.sort(byStart),
    changed: changedCells(before, after, suspects, columns.bands),
  };
}

/** A column that was added or cleared at the right end must not make every row differ. */
function sharedColumns({ bands }: AxisChange, before: readonly Line[], after: readonly Line[]): Band[] {
  const last = bands.at(-1) as Band;
  const count = Math.min(endOf(before.at(-1)) - (last.before ?? 0), endOf(after.at(-1)) - (last.after ?? 0));
  return [...bands.slice(0, -1), { ...last, count: Math.max(count, 0) }];
}

function alignAxis(before: readonly Line[], after: readonly Line[]): AxisChange {
  const { bands: finite, guessed } = withMoves(alignLines(before, after), before, after);
  // With nothing after them to show a shift, the last lines count as filled or cleared, not as inserted or deleted.
  const paired = finite.filter(isPaired);
  const ends = paired.map(({ before: start = 0, count }) => start + count);
  const oldEnd = ends.reduce((most, end) => Math.max(most, end), 1);
  const newEnd = (paired.at(-1)?.after ?? 1) + (paired.at(-1)?.count ?? 0);
  const inner = finite.filter((band) =>
    band.before === undefined ? (band.after ?? 0) < newEnd : band.before < oldEnd,
  );
  const bands = joinBands([...inner, { before: oldEnd, after: newEnd, count: ENDLESS }]);
  return { bands, unsure: united([...guessed, ...findUnsure(bands, before, after)]) };
}

/** Clearing the last lines leaves their formats in place, while deleting them pulls up those behind. */
function withLastLinesDeleted(
  alignment: Alignment,
  before: AnyGrid,
  after: AnyGrid,
): Record<Axis, AxisChange> {
  const along = (axis: Axis): AxisChange => {
    const change = alignment[axis];
    const { before: start = 1, after: target = 1 } = change.bands.at(-1) ?? {};
    const [oldEnd, newEnd] = [contentEnd(before, axis), contentEnd(after, axis)];
    const first = start + newEnd - target;
    if (first >= oldEnd || newEnd < target) return change;
    const tailFrom = (old: number): Band => ({ before: old, after: newEnd, count: ENDLESS });
    const mismatches = (tail: Band): number =>
      formatMismatches(
        before,
        after,
        axis === "rows" ? [tail] : alignment.rows.bands,
        axis === "rows" ? alignment.columns.bands : [tail],
      );
    if (mismatches(tailFrom(oldEnd)) >= mismatches(tailFrom(first))) return change;
    const kept = { before: start, after: target, count: first - start };
    const deleted = { before: first, after: undefined, count: oldEnd - first };
    return { ...change, bands: joinBands([...change.bands.slice(0, -1), kept, deleted, tailFrom(oldEnd)]) };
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
  rows: readonly Band[],
  columns: readonly Band[],
): number {
  const keptColumns = columns.filter(isPaired);
  const cells = stretchesOf(rows.filter(isPaired), before.rows, after.rows).flatMap((row) =>
    stretchesOf(keptColumns, row.before?.cells ?? [], row.after?.cells ?? []),
  );
  return cells.filter((cell) => (cell.before?.style ?? "") !== (cell.after?.style ?? "")).length;
}
