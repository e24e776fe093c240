import type { Block, Cell, Section } from "../flow/outline.ts";
import type { AnyGrid } from "../sheet/cells.ts";
import { compareWorkbooks, describeMoves } from "../sheet/changes.ts";
import {
  type Band,
  endOf,
  joinBands,
  overlapping,
  type Run,
  type Stretch,
  stretchesOf,
} from "../sheet/identity/bands.ts";
import { type BlockMove, withBlocksMoved } from "../sheet/identity/blocks.ts";
import { isSameFormula } from "../sheet/plan/translation.ts";
import type { CellChange, GridDiff, RowDiff } from "./changes.ts";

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

/** Tells whether a formula has only followed the cells that moved. */
type ShiftTest = (before: string | undefined, after: string | undefined) => boolean;

export function diffGrids(pairs: readonly SheetPair[]): GridDiff[] {
  const grids = pairs.map(({ before, after }) => ({
    before: before && gridOf(before),
    after: after && gridOf(after),
  }));
  const { sheets, shift } = compareWorkbooks(grids);
  return sheets.map((change, index) => {
    const [before, after] = [
      afterMoves(rowsOf(pairs[index]?.before), change.blocks),
      rowsOf(pairs[index]?.after),
    ];
    const columns = bounded(change.columns.bands, widthOf(before), widthOf(after));
    const rows = bounded(change.rows.bands, endOf(before.at(-1)), endOf(after.at(-1)));
    const isMereShift: ShiftTest = (old, formula) =>
      isSameFormula(old && shift.formula(old, grids[index]?.before?.name), formula);
    return {
      columns,
      rows: stretchesOf<RowRun>(rows, before, after)
        .map((row) => diffRow(row, columns, isMereShift))
        .filter(isListed),
      moves: describeMoves(change),
    };
  });
}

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

/** The endless last band ends with the sheet. Lines that only one version has there read as added or deleted. */
function bounded(bands: readonly Band[], oldEnd: number, newEnd: number): Band[] {
  const { before = 1, after = 1 } = bands.at(-1) ?? {};
  const count = Math.max(0, Math.min(oldEnd - before, newEnd - after));
  return joinBands([
    ...bands.slice(0, -1),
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
  { band, before, after }: Stretch<RowRun>,
  columns: readonly Band[],
  isMereShift: ShiftTest,
): RowDiff {
  const isPaired = band.before !== undefined && band.after !== undefined;
  const changes: CellChange[] = [];
  const [beforeCells, afterCells] = [before?.cells ?? [], after?.cells ?? []];
  // Versions share the cells of a row that is spelled the same.
  const isUntouched = beforeCells === afterCells && columns.every((column) => column.before === column.after);
  const stretches =
    isPaired && !isUntouched ? stretchesOf(columns, beforeCells.map(runOf), afterCells.map(runOf)) : [];
  for (const stretch of stretches) {
    const cells = { before: stretch.before?.cell, after: stretch.after?.cell };
    const aspects = aspectsOf(cells.before, cells.after, isMereShift);
    const isKeptColumn = stretch.band.before !== undefined && stretch.band.after !== undefined;
    if (aspects.some((aspect) => isKeptColumn || aspect !== "format"))
      changes.push({ columns: stretch.band, ...cells, aspects });
  }
  const settingsOf = (row: RowRun | undefined): string => row?.block?.formatting?.join() ?? "";
  return {
    before: band.before,
    after: band.after,
    count: band.count,
    isMoved: band.isMoved,
    beforeCells,
    afterCells,
    changes,
    isReformatted: isPaired && settingsOf(before) !== settingsOf(after),
  };
}

function aspectsOf(
  before: Cell | undefined,
  after: Cell | undefined,
  isMereShift: ShiftTest,
): CellChange["aspects"] {
  const differs = (field: "text" | "formula" | "note" | "digest"): boolean =>
    (before?.[field] ?? "") !== (after?.[field] ?? "");
  const storedValue = (cell: Cell | undefined): string => cell?.value ?? cell?.text ?? "";
  const aspects: CellChange["aspects"][number][] = [];
  if (storedValue(before) !== storedValue(after) || (differs("text") && !differs("digest")))
    aspects.push("value");
  if (differs("formula") && !isMereShift(before?.formula, after?.formula)) aspects.push("formula");
  if (differs("note")) aspects.push("note");
  if (differs("digest")) aspects.push("format");
  return aspects;
}

function isListed({ before, after, afterCells, changes, isReformatted }: RowDiff): boolean {
  if (before === undefined || after === undefined || changes.length > 0 || isReformatted) return true;
  return afterCells.some(({ text, formula, note }) => text || formula || note);
}
