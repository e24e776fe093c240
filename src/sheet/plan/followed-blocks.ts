// A block that one side cut and pasted is moved in the other two versions as well. Their cells then line up again.
import { mapSides, otherSide, SIDES, type Side, type Sides, type Three } from "../../align/three.ts";
import { AXES, type Axis, type CellRow, contentKey, isFilled } from "../cells.ts";
import { type Area, type BlockMove, destinationOf, holds, overlap } from "../identity/blocks.ts";
import type { SheetChange } from "../identity/compare-sheets.ts";
import { LineMap } from "../identity/line-map.ts";
import { endOf, type Run, within } from "../runs.ts";

const NOWHERE: Area = { rows: { start: 0, count: 0 }, columns: { start: 0, count: 0 } };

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

function inAddressesOf(
  side: Side,
  block: BlockMove,
  rows: Three<readonly CellRow[]>,
  change: SheetChange,
): BlockMove | undefined {
  const maps = { rows: new LineMap(change.rows.alignment), columns: new LineMap(change.columns.alignment) };
  const [source, target] = [block, destinationOf(block)].map((area): Area | undefined => {
    const only = (axis: Axis): Run | undefined => {
      const [part, ...others] = maps[axis].parts(area[axis]);
      return others.length ? undefined : part;
    };
    const [rowRun, columnRun] = [only("rows"), only("columns")];
    return rowRun && columnRun && { rows: rowRun, columns: columnRun };
  });
  if (!source || !target) return undefined;
  // Lines that this side inserted or deleted in the block must be the same lines where it lands.
  const offsets = { rows: block.down, columns: block.right };
  const fits = (axis: Axis): boolean =>
    offsets[axis] === 0 ||
    (maps[axis].isInOrder && [source, target].every((area) => area[axis].count === block[axis].count));
  // A sorted record lands where another has left.
  const overwritesEdit =
    !block.sortedArea &&
    contentUnder(rows[side], target, source) !== contentUnder(rows.base, destinationOf(block), block);
  if (!AXES.every(fits) || overwritesEdit) return undefined;
  // A record typed right under the block belongs to it, and so does what was typed right of records that changed rows.
  const onLeft = { ...block, columns: { start: block.columns.start - 1, count: 1 } };
  const movesRecords = block.down !== 0 && (block.sortedArea || !contentUnder(rows.base, onLeft, NOWHERE));
  const sizeAlong = (axis: Axis): number => {
    const contentAt = (version: Side | "base", area: Area, depth: number): string =>
      contentUnder(
        rows[version],
        { ...area, [axis]: { start: endOf(area[axis]) + depth, count: 1 } },
        NOWHERE,
      );
    let depth = 0;
    if (axis === "rows" ? !block.sortedArea : movesRecords)
      while (contentAt(side, source, depth) && !contentAt("base", block, depth)) depth++;
    return source[axis].count + depth;
  };
  const [height, width] = [sizeAlong("rows"), sizeAlong("columns")];
  const grow = (area: Area): Area => ({
    rows: { ...area.rows, count: height },
    columns: { ...area.columns, count: width },
  });
  const [grown, landing] = [grow(source), grow(target)];
  if (
    !block.sortedArea &&
    contentUnder(rows[side], landing, grown) !== contentUnder(rows[side], target, grown)
  )
    return undefined;
  return {
    ...grown,
    down: target.rows.start - source.rows.start,
    right: target.columns.start - source.columns.start,
  };
}

/** What the block is pasted over. */
function contentUnder(rows: readonly CellRow[], target: Area, source: Area): string {
  const cells = within(rows, target.rows).flatMap(({ start: row, cells: all }) =>
    within(all, target.columns).filter(
      (cell) => (isFilled(cell) || cell.note) && !holds(source, { row, column: cell.start }),
    ),
  );
  return cells.map((cell) => contentKey(cell) + (cell.note ?? "")).join("\0");
}
