import { mapSides, mapThree, SIDES, type Three, type Version } from "../../align/three.ts";
import { endOf, runAt } from "../identity/bands.ts";
import type { Slot } from "../model.ts";
import { skeletonOf } from "../references.ts";
import type { KeyedRun } from "./layout.ts";
import { type AnyCell, type AnyGrid, isFilled } from "./sheet-change.ts";
import { advanced, cutSlots, placed } from "./slots.ts";

/** A row with content, whose cells are given by their columns in the result. */
export interface KeyedRow extends KeyedRun {
  readonly cells: readonly KeyedRun[];
}

function keyOf({ content, formula }: AnyCell): string {
  return formula ? `${content}=${skeletonOf(formula)}` : content;
}

export function keyedRows({ rows }: AnyGrid, version: Version, columns: readonly Slot[]): KeyedRow[] {
  return rows.flatMap((row) => {
    const filled: Record<Version, AnyCell[]> = { base: [], ours: [], theirs: [] };
    filled[version] = row.cells.filter(isFilled);
    const cells = cutSlots(columns, filled)
      .filter(({ runs }) => runs[version])
      .map(({ start, count, runs }) => ({ start, count, key: keyOf(runs[version] as AnyCell) }));
    return cells.length ? { start: row.start, count: row.count, cells, key: JSON.stringify(cells) } : [];
  });
}

/** A column is known by its heading: the first thing in it. */
export function keyedColumns({ rows }: AnyGrid): KeyedRun[] {
  const headings = new Map<number, string>();
  for (const { cells } of rows)
    for (const cell of cells)
      if (isFilled(cell) && !headings.has(cell.start)) headings.set(cell.start, keyOf(cell));
  return [...headings]
    .map(([start, key]) => ({ start, count: 1, key }))
    .sort((left, right) => left.start - right.start);
}

/** Where both sides typed different records under the last row, gives those of theirs rows of their own after ours. */
export function withAppendedRecords(
  slots: readonly Slot[],
  rowsOf: (version: Version) => readonly KeyedRow[],
): readonly Slot[] {
  const [tail, model] = [slots.at(-1), rowsOf("base").at(-1)];
  if (!tail?.at.base || !model) return slots;
  const atOffset = (offset: number): Three<number | undefined> =>
    mapThree(tail.at, (position) => advanced(position, offset));
  const rowAt = (version: Version, offset: number): KeyedRow | undefined =>
    runAt(rowsOf(version), atOffset(offset)[version]).run;

  let offset = Math.max(0, endOf(model) - tail.at.base);
  for (let row = rowAt("ours", offset); row?.count === 1 && row.key === rowAt("theirs", offset)?.key; )
    row = rowAt("ours", ++offset);
  const at = atOffset(offset);
  const added = mapSides((side) => rowsOf(side).filter((row) => endOf(row) > (at[side] ?? 0)));
  const ourKeys = new Set(added.ours.map(({ key }) => key));
  const firsts = mapSides((side) => rowAt(side, offset));
  const areRecords = SIDES.every((side) => isRecord(firsts[side], model));
  if (
    !areRecords ||
    firsts.ours?.cells[0]?.key === firsts.theirs?.cells[0]?.key ||
    added.theirs.some(({ key }) => ourKeys.has(key))
  )
    return slots;

  const counts = mapSides((side) => endOf(added[side].at(-1)) - (at[side] ?? 0));
  return placed([
    ...slots.slice(0, -1),
    { at: tail.at, count: offset },
    { at: { ...at, theirs: undefined }, count: counts.ours },
    {
      at: { base: undefined, ours: undefined, theirs: at.theirs },
      count: Math.min(counts.ours, counts.theirs),
    },
    { at: atOffset(offset + counts.ours), count: tail.count - offset - counts.ours },
  ]);
}

/** It starts where the last row does, and has several cells: at least half as many. */
function isRecord(row: KeyedRow | undefined, model: KeyedRow): boolean {
  const widthOf = ({ cells }: KeyedRow): number => cells.reduce((sum, { count }) => sum + count, 0);
  if (!row || row.cells[0]?.start !== model.cells[0]?.start) return false;
  return widthOf(model) > 1 && widthOf(row) >= Math.max(2, widthOf(model) / 2);
}
