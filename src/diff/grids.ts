// Compares the sheets of two workbooks, cell by cell, once the workbook engine has aligned their rows and columns.
// The way in is `diffGrids`.
import type { Block, Cell, Section } from "../flow/outline.ts";
import type { Address } from "../sheet/address.ts";
import { type AnyGrid, AXES } from "../sheet/cells.ts";
import { compareWorkbooks, describeMoves, NO_GRID } from "../sheet/changes.ts";
import { type BlockMove, destinationOf, holds, withBlocksMoved } from "../sheet/identity/blocks.ts";
import type { AxisChange, SheetChange } from "../sheet/identity/compare-sheets.ts";
import { LineMap } from "../sheet/identity/line-map.ts";
import {
  type AlignedRun,
  endOf,
  isPaired,
  joinAligned,
  overlapping,
  type Run,
  type Segment,
  segmentsOf,
} from "../sheet/runs.ts";
import { CellComparison } from "./cells.ts";
import type { CellChange, GridDiff, Remark, RowDiff } from "./changes.ts";
import { formatRemarks, lineRemarks } from "./remarks.ts";

/** One sheet in two versions. A side is undefined where the sheet was added or deleted. */
export interface SheetPair {
  readonly before?: Section | undefined;
  readonly after?: Section | undefined;
}

interface RowRun extends Run {
  readonly block?: Block | undefined;
  readonly cells: readonly Cell[];
}

type CellRun = Run & { readonly cell: Cell };

export interface SheetDiff extends GridDiff {
  readonly remarks: readonly Remark[];
  /** Rewrites the addresses that stand between backticks in an old text. */
  shift(text: string): string;
}

export function diffGrids(pairs: readonly SheetPair[]): SheetDiff[] {
  const grids = pairs.map(({ before, after }) => ({
    before: before && gridOf(before),
    after: after && gridOf(after),
  }));
  const { sheets, shift } = compareWorkbooks(grids);
  return sheets.map((change, index) => {
    const { before: oldGrid = NO_GRID, after: grid = NO_GRID } = grids[index] ?? {};
    const [before, after] = [
      afterMoves(rowsOf(pairs[index]?.before), change.blocks),
      rowsOf(pairs[index]?.after),
    ];
    const columns = bounded(change.columns.alignment, widthOf(before), widthOf(after));
    const cells = new CellComparison(oldGrid, grid, change.blocks, (formula) =>
      shift.formula(formula, oldGrid.name),
    );
    const rows = segmentsOf<RowRun>(
      bounded(change.rows.alignment, endOf(before.at(-1)), endOf(after.at(-1))),
      before,
      after,
    )
      .map((row) => diffRow(row, columns, cells))
      .filter(isListed);
    const lines =
      oldGrid === NO_GRID || grid === NO_GRID
        ? []
        : AXES.flatMap((axis) => lineRemarks(axis, change[axis].alignment, oldGrid, grid));
    return {
      columns,
      rows,
      moves: describeMoves(change),
      originOf: (address) => originOf(address, change),
      remarks: [...formatRemarks(rows), ...lines],
      shift: (text) =>
        text.replace(/`([^`]*)`/g, (_, formula) => `\`${shift.formula(formula, oldGrid.name)}\``),
    };
  });
}

function originOf(address: Address, { rows, columns, blocks }: SheetChange): Address | undefined {
  const backwards = ({ alignment }: AxisChange): LineMap =>
    new LineMap(alignment.map(({ before, after, count }) => ({ before: after, after: before, count })));
  const [row, column] = [backwards(rows).position(address.row), backwards(columns).position(address.column)];
  if (!row || !column) return undefined;
  const { down = 0, right = 0 } = blocks.find((block) => holds(destinationOf(block), { row, column })) ?? {};
  return { row: row - down, column: column - right };
}

/** A section without a grid of its own is compared by what it shows. */
function gridOf(section: Section): AnyGrid {
  if (section.grid) return section.grid;
  const rows = rowsOf(section).map(({ start, count, cells }) => ({
    start,
    count,
    settings: "",
    source: undefined,
    cells: cells.map(runOf).map(({ cell, ...run }) => ({
      ...run,
      content: cell.formula || !cell.text ? "" : `'${cell.value ?? cell.text}`,
      formula: cell.formula,
      style: cell.digest,
      source: undefined,
    })),
  }));
  return { name: section.name ?? "", rows, columns: [] };
}

/** Cells that were cut and pasted are compared where they went. */
function afterMoves(rows: readonly RowRun[], blocks: readonly BlockMove[]): readonly RowRun[] {
  if (blocks.length === 0) return rows;
  const inRuns = rows.map((row) => ({ ...row, cells: row.cells.map(runOf) }));
  return withBlocksMoved(inRuns, blocks).map(({ start, count, cells }) => ({
    start,
    count,
    block: overlapping(rows, start)?.block,
    cells: cells.map((run) => ({
      ...run.cell,
      column: run.start,
      repeat: run.count > 1 ? run.count : undefined,
    })),
  }));
}

function widthOf(rows: readonly RowRun[]): number {
  return rows.reduce((most, { cells }) => {
    const last = cells.at(-1);
    return last ? Math.max(most, endOf(runOf(last))) : most;
  }, 1);
}

/** The endless last run ends with the sheet. Lines that only one version has there read as added or deleted. */
function bounded(alignment: readonly AlignedRun[], oldEnd: number, newEnd: number): AlignedRun[] {
  const { before = 1, after = 1 } = alignment.at(-1) ?? {};
  const count = Math.max(0, Math.min(oldEnd - before, newEnd - after));
  return joinAligned([
    ...alignment.slice(0, -1),
    { before, after, count },
    { before: before + count, after: undefined, count: oldEnd - before - count },
    { before: undefined, after: after + count, count: newEnd - after - count },
  ]);
}

function rowsOf(section: Section | undefined): RowRun[] {
  return (section?.blocks ?? [])
    .filter(({ row }) => row !== undefined)
    .map((block) => ({ start: block.row ?? 0, count: block.repeat ?? 1, block, cells: block.cells ?? [] }));
}

function runOf(cell: Cell): CellRun {
  return { start: cell.column, count: cell.repeat ?? 1, cell };
}

function diffRow(
  { aligned, before, after }: Segment<RowRun>,
  columns: readonly AlignedRun[],
  comparison: CellComparison,
): RowDiff {
  const changes: CellChange[] = [];
  const [beforeCells, afterCells] = [before?.cells ?? [], after?.cells ?? []];
  // Versions share the cells of a row that is spelled the same.
  const isUntouched = beforeCells === afterCells && columns.every((column) => column.before === column.after);
  const segments =
    isPaired(aligned) && !isUntouched
      ? segmentsOf(columns, beforeCells.map(runOf), afterCells.map(runOf))
      : [];
  for (const segment of segments) {
    const change = comparison.compare(aligned, segment.aligned, segment.before?.cell, segment.after?.cell);
    if (change?.aspects.some((aspect) => isPaired(segment.aligned) || aspect !== "format"))
      changes.push(change);
  }
  return {
    before: aligned.before,
    after: aligned.after,
    count: aligned.count,
    isMoved: aligned.isMoved,
    beforeCells,
    afterCells,
    changes,
  };
}

function isListed({ before, after, afterCells, changes }: RowDiff): boolean {
  if (before === undefined || after === undefined || changes.length > 0) return true;
  return afterCells.some(({ text, formula, note }) => text || formula || note);
}
