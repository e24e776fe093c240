// A table beside another, or beside a numbering, is sorted without its rows. Each record is then a block of one row.
import { groupBy } from "../../support/collections.ts";
import type { Axis } from "../cells.ts";
import { type AnyCell, type CellRow, cellAt, contentKey, isFilled, isText } from "../cells.ts";
import { covers, endOf, type Run, united } from "../runs.ts";
import { type Area, type BlockMove, type ChangedCell, runOver } from "./blocks.ts";
import { areSorted } from "./sorts.ts";

const FEWEST_RECORDS = 3;
/** Moving blocks costs the square of their number. */
const MOST_RECORDS = 2000;

type Versions = readonly [before: readonly CellRow[], after: readonly CellRow[]];

/** `changed` are the cells that differ from those at the same address. */
export function findPartialSorts(changed: readonly ChangedCell[], versions: Versions): BlockMove[] {
  const neighbouring = united(
    [...new Set(changed.map(({ column }) => column))].map((start) => ({ start, count: 1 })),
  );
  const areas = neighbouring.flatMap((columns) => {
    const rows = runOver(changed.flatMap(({ row, column }) => (covers(columns, column) ? row : [])));
    return rows.count < FEWEST_RECORDS ? [] : [{ rows, columns }];
  });
  // A column that is alike in every record, such as a formula, parts the changed columns of one table.
  for (const area of areas.length > 1 ? [areaAround(areas), ...areas] : areas) {
    const moves = sortOf(area, versions);
    if (moves.length > 0) return moves;
  }
  return [];
}

function areaAround(areas: readonly Area[]): Area {
  const along = (axis: Axis): Run => runOver(areas.flatMap(({ [axis]: run }) => [run.start, endOf(run) - 1]));
  return { rows: along("rows"), columns: along("columns") };
}

function sortOf(area: Area, [before, after]: Versions): BlockMove[] {
  const targets =
    area.rows.count <= MOST_RECORDS && isInOrder(area, after) && pairRecords(area, [before, after]);
  if (!targets) return [];
  const goesAlong = (column: number): boolean =>
    [...targets.keys()].some((row) => isFilled(cellAt(before, row, column))) &&
    [...targets].every(
      ([row, target]) =>
        contentKey(cellAt(before, row, column)) === contentKey(cellAt(after, target, column)),
    );
  let [start, end] = [area.columns.start, endOf(area.columns)];
  while (goesAlong(start - 1)) start--;
  while (goesAlong(end)) end++;
  const columns = { start, count: end - start };
  const sortedArea = { rows: area.rows, columns };
  return [...targets].flatMap(([row, target]) =>
    row === target
      ? []
      : { rows: { start: row, count: 1 }, columns, down: target - row, right: 0, sortedArea },
  );
}

/** By old row, the new one: with the same cells, or else alone in having its label. Undefined if any is left over. */
function pairRecords({ rows, columns }: Area, [before, after]: Versions): Map<number, number> | undefined {
  const cellsOf = (version: readonly CellRow[], row: number): (AnyCell | undefined)[] =>
    positionsIn(columns).map((column) => cellAt(version, row, column));
  const targets = new Map<number, number>();
  const pairBy = (keyOf: (cells: (AnyCell | undefined)[]) => string, mostAlike: number): void => {
    const taken = new Set(targets.values());
    const news = groupBy(
      positionsIn(rows).filter((row) => !taken.has(row)),
      (row) => keyOf(cellsOf(after, row)),
    );
    const olds = groupBy(
      positionsIn(rows).filter((row) => !targets.has(row)),
      (row) => keyOf(cellsOf(before, row)),
    );
    for (const [key, alike] of olds) {
      const partners = news.get(key);
      if (!key || partners?.length !== alike.length || alike.length > mostAlike) continue;
      for (const [index, row] of alike.entries()) targets.set(row, partners[index] as number);
    }
  };
  pairBy((cells) => JSON.stringify(cells.map(contentKey)), rows.count);
  if (targets.size * 2 < rows.count) return undefined;
  pairBy((cells) => contentKey(cells.find((cell) => cell && isText(cell))), 1);
  return targets.size === rows.count ? targets : undefined;
}

function isInOrder({ rows, columns }: Area, version: readonly CellRow[]): boolean {
  return positionsIn(columns).some((column) => {
    const keys = positionsIn(rows).map((row) => cellAt(version, row, column));
    return keys.every((key) => key?.content) && (areSorted(keys, false) || areSorted(keys, true));
  });
}

function positionsIn({ start, count }: Run): number[] {
  return Array.from({ length: count }, (_, index) => start + index);
}
