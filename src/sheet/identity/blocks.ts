// A block is a rectangle of cells that was cut and pasted without its rows and columns.
import { cached, groupBy } from "../../support/collections.ts";
import type { Address } from "../address.ts";
import { type Axis, type CellRow, contentKey, isFilled } from "../cells.ts";
import {
  type AlignedRun,
  byStart,
  covers,
  endOf,
  isPaired,
  overlapping,
  type Run,
  segmentsOf,
  within,
} from "../runs.ts";

/** One cell that turns up elsewhere may as well have been typed there. */
const FEWEST_CELLS = 2;
const MOST_BLOCKS = 8;
/** The share of a block's cells that must arrive unchanged. */
const MOSTLY = 2 / 3;

export type Area = Readonly<Record<Axis, Run>>;

export interface BlockMove extends Area {
  readonly down: number;
  readonly right: number;
  /** The area within which it changed places with others, if it is a record of a sorted table. */
  readonly sortedArea?: Area;
}

type RowOf<T> = Run & { readonly cells: readonly T[] };

/** A cell whose content changed, at its place in the old version. */
export interface ChangedCell extends Address {
  readonly before: string;
  readonly after: string;
}

export function changedCells(
  before: readonly CellRow[],
  after: readonly CellRow[],
  rows: readonly AlignedRun[],
  columns: readonly AlignedRun[],
): ChangedCell[] {
  const keptColumns = columns.filter(isPaired);
  return segmentsOf(rows, before, after).flatMap((row) =>
    segmentsOf(keptColumns, row.before?.cells ?? [], row.after?.cells ?? []).flatMap((cell) => {
      if (row.aligned.count > 1 || cell.aligned.count > 1) return [];
      const [old, key] = [contentKey(cell.before), contentKey(cell.after)];
      return old === key
        ? []
        : { row: row.aligned.before ?? 0, column: cell.aligned.before ?? 0, before: old, after: key };
    }),
  );
}

/** The changed cells whose content is gone, or is now in another cell. */
export function vacatedCells(changed: readonly ChangedCell[]): ChangedCell[] {
  const displaced = new Set(displacements(changed).map(({ from }) => from));
  return changed.filter((cell) => cell.after === "" || displaced.has(cell));
}

/** The rows that lost a text to another row, as in a sort of part of the width. Their cells are no longer one record. */
export function partedRows(changed: readonly ChangedCell[]): Run[] {
  const texts = changed.filter(({ before, after }) => before.startsWith("'") || after.startsWith("'"));
  return [...groupBy(texts, ({ column }) => column).values()].flatMap((column) => {
    const moved = displacements(column).filter(({ from }) => from.after !== "");
    return moved.length < FEWEST_CELLS ? [] : moved.map(({ from }) => ({ start: from.row, count: 1 }));
  });
}

export function findBlocks(changed: readonly ChangedCell[], before: readonly CellRow[]): BlockMove[] {
  const byOffset = groupBy(displacements(changed), ({ down, right }) => `${down} ${right}`);
  const likeliest = [...byOffset.values()]
    .sort((left, right) => right.length - left.length)
    .slice(0, MOST_BLOCKS);
  if (likeliest.length === 0) return [];
  const newContent = new Map(changed.map(({ row, column, after }) => [`${row} ${column}`, after]));

  const blocks = likeliest.flatMap(([{ down = 0, right = 0 } = {}]) => {
    const arrived = changed.filter(
      ({ row, column, before: old }) => old && newContent.get(`${row + down} ${column + right}`) === old,
    );
    if (arrived.length < FEWEST_CELLS) return [];
    const block = {
      rows: runOver(arrived.map(({ row }) => row)),
      columns: runOver(arrived.map(({ column }) => column)),
      down,
      right,
    };
    const held = within(before, block.rows).flatMap(({ cells }) =>
      within(cells, block.columns).filter(isFilled),
    );
    return arrived.length >= MOSTLY * held.length ? block : [];
  });
  // Cutting leaves blanks. Where there are new values instead, the old ones were copied, as last month's figures are.
  const leavesBlanks = (block: BlockMove): boolean =>
    within(before, block.rows).every(({ start: row, cells }) =>
      within(cells, block.columns).every((cell) => {
        const isLeftBlank = !isFilled(cell) || newContent.get(`${row} ${cell.start}`) === "";
        return (
          isLeftBlank || blocks.some((other) => holds(destinationOf(other), { row, column: cell.start }))
        );
      }),
    );
  // Inserting cells pushes a block on, and the gap is then typed into.
  const isCut = (block: BlockMove): boolean => overlap(block, destinationOf(block)) || leavesBlanks(block);
  const areApart = blocks.every((block) =>
    blocks.every((other) => other === block || !overlap(block, other)),
  );
  return areApart ? blocks.filter(isCut) : [];
}

export function destinationOf({ rows, columns, down, right }: BlockMove): Area {
  return {
    rows: { ...rows, start: rows.start + down },
    columns: { ...columns, start: columns.start + right },
  };
}

export function holds({ rows, columns }: Area, { row, column }: Address): boolean {
  return covers(rows, row) && covers(columns, column);
}

export function overlap(one: Area, other: Area): boolean {
  const meet = (left: Run, right: Run): boolean => left.start < endOf(right) && right.start < endOf(left);
  return meet(one.rows, other.rows) && meet(one.columns, other.columns);
}

/** The rows as they are after the blocks were cut and pasted. Those that no block touches stay the same objects. */
export function withBlocksMoved<T extends Run>(
  rows: readonly RowOf<T>[],
  blocks: readonly BlockMove[],
): readonly RowOf<T>[] {
  if (blocks.length === 0) return rows;
  const emptied = blocks.flatMap((block) => [block, destinationOf(block)]);
  const touched = new Map<number, T[]>();
  for (const area of emptied) {
    for (let row = area.rows.start; row < endOf(area.rows); row++) {
      const cells = cached(touched, row, () => [...(overlapping(rows, row)?.cells ?? [])]);
      touched.set(row, outside(cells, area.columns));
    }
  }
  for (const { rows: from, columns, down, right } of blocks) {
    for (let row = from.start; row < endOf(from); row++) {
      for (const cell of within(overlapping(rows, row)?.cells ?? [], columns)) {
        const start = Math.max(cell.start, columns.start);
        const count = Math.min(endOf(cell), endOf(columns)) - start;
        touched.get(row + down)?.push({ ...cell, start: start + right, count });
      }
    }
  }
  const untouched = emptied.reduce((rest, area) => outside(rest, area.rows), rows);
  const changed = Array.from(touched, ([start, cells]) => ({ start, count: 1, cells: cells.sort(byStart) }));
  return [...untouched, ...changed].sort(byStart);
}

/** Contents that left one cell and reached one other. */
function displacements(
  changed: readonly ChangedCell[],
): { from: ChangedCell; down: number; right: number }[] {
  const arrivals = groupBy(changed, ({ after }) => after);
  return [...groupBy(changed, ({ before }) => before)].flatMap(([content, [from, ...otherSources]]) => {
    const [to, ...otherTargets] = arrivals.get(content) ?? [];
    if (!content || !from || !to || otherSources.length + otherTargets.length > 0) return [];
    return { from, down: to.row - from.row, right: to.column - from.column };
  });
}

export function runOver(positions: readonly number[]): Run {
  const start = positions.reduce((least, position) => Math.min(least, position));
  return { start, count: positions.reduce((most, position) => Math.max(most, position)) - start + 1 };
}

/** What is left of the runs without `gap`. */
function outside<T extends Run>(runs: readonly T[], gap: Run): T[] {
  return runs.flatMap((run) => {
    if (endOf(run) <= gap.start || run.start >= endOf(gap)) return run;
    const rest = [
      { ...run, count: gap.start - run.start },
      { ...run, start: endOf(gap), count: endOf(run) - endOf(gap) },
    ];
    return rest.filter(({ count }) => count > 0);
  });
}
