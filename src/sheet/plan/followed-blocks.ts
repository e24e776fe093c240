// A block that one side cut and pasted is moved in the other two versions as well. Their cells then line up again.
import { mapSides, otherSide, SIDES, type Side, type Sides, type Three } from "../../align/three.ts";
import { AXES, type Axis, type CellRow, contentKey, isFilled } from "../cells.ts";
import { type Area, type BlockMove, destinationOf, holds, overlap } from "../identity/blocks.ts";
import type { SheetChange } from "../identity/compare-sheets.ts";
import { LineMap } from "../identity/line-map.ts";
import { endOf, within } from "../runs.ts";

/** The blocks to move in each version, in its own addresses. Undefined if the other side's edits are in the way. */
export function blocksToFollow(
  rows: Three<readonly CellRow[]>,
  changes: Sides<SheetChange>,
): Three<BlockMove[]> | undefined {
  const isSame = (one: BlockMove, other: BlockMove): boolean => JSON.stringify(one) === JSON.stringify(other);
  const alone = mapSides((side) =>
    changes[side].blocks.filter(
      (block) => !changes[otherSide(side)].blocks.some((other) => isSame(block, other)),
    ),
  );
  const touched = mapSides((side) => alone[side].flatMap((block) => [block, destinationOf(block)]));
  if (touched.ours.some((area) => touched.theirs.some((other) => overlap(area, other)))) return undefined;

  const followed = mapSides((side) =>
    alone[otherSide(side)].flatMap((block) => inAddressesOf(side, block, rows, changes[side]) ?? []),
  );
  if (SIDES.some((side) => followed[side].length < alone[otherSide(side)].length)) return undefined;
  return { base: [...changes.ours.blocks, ...alone.theirs], ...followed };
}

/** The other side's block, where this side has its cells. Undefined if this side's edits are in the way. */
function inAddressesOf(
  side: Side,
  block: BlockMove,
  rows: Three<readonly CellRow[]>,
  change: SheetChange,
): BlockMove | undefined {
  const maps = { rows: new LineMap(change.rows.alignment), columns: new LineMap(change.columns.alignment) };
  const [source, target] = [block, destinationOf(block)].map((area) => inOnePart(area, maps));
  if (!source || !target) return undefined;
  // Lines that this side inserted or deleted in the block must be the same lines where it lands.
  const offsets = { rows: block.down, columns: block.right };
  const fits = (axis: Axis): boolean =>
    offsets[axis] === 0 ||
    (maps[axis].isInOrder && [source, target].every((area) => area[axis].count === block[axis].count));
  if (!AXES.every(fits)) return undefined;

  const [height, width] = AXES.map(
    (axis) => source[axis].count + linesTypedAfter(block, source, axis, rows[side], rows.base),
  );
  const grow = (area: Area): Area => ({
    rows: { ...area.rows, count: height ?? 0 },
    columns: { ...area.columns, count: width ?? 0 },
  });
  const grown = grow(source);
  const overwritesEdit = (): boolean =>
    contentIn(rows[side], target, source) !== contentIn(rows.base, destinationOf(block), block) ||
    contentIn(rows[side], grow(target), grown) !== contentIn(rows[side], target, grown);
  // A sorted record lands where another has left.
  if (!block.sortedArea && overwritesEdit()) return undefined;
  return {
    ...grown,
    down: target.rows.start - source.rows.start,
    right: target.columns.start - source.columns.start,
  };
}

function inOnePart(area: Area, maps: Record<Axis, LineMap>): Area | undefined {
  const [rows, columns] = AXES.map((axis) => {
    const parts = maps[axis].parts(area[axis]);
    return parts.length === 1 ? parts[0] : undefined;
  });
  return rows && columns && { rows, columns };
}

/** A record typed right under a block belongs to it, and so does what was typed right of records that changed rows. */
function linesTypedAfter(
  block: BlockMove,
  source: Area,
  axis: Axis,
  own: readonly CellRow[],
  base: readonly CellRow[],
): number {
  const onLeft = { ...block, columns: { start: block.columns.start - 1, count: 1 } };
  const movesRecords = block.down !== 0 && (block.sortedArea || !contentIn(base, onLeft));
  const mayGrow = axis === "rows" ? !block.sortedArea : movesRecords;
  const lineAfter = (area: Area, depth: number): Area => ({
    ...area,
    [axis]: { start: endOf(area[axis]) + depth, count: 1 },
  });
  let depth = 0;
  while (mayGrow && contentIn(own, lineAfter(source, depth)) && !contentIn(base, lineAfter(block, depth)))
    depth++;
  return depth;
}

/** A key for the contents and notes in an area, or "" if it has none. */
function contentIn(rows: readonly CellRow[], area: Area, except?: Area): string {
  const cells = within(rows, area.rows).flatMap(({ start: row, cells: all }) =>
    within(all, area.columns).filter(
      (cell) => (isFilled(cell) || cell.note) && !(except && holds(except, { row, column: cell.start })),
    ),
  );
  return cells.map((cell) => contentKey(cell) + (cell.note ?? "")).join("\0");
}
