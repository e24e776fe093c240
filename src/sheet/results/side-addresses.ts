import type { Side } from "../../align/three.ts";
import { partitionPoint } from "../../support/collections.ts";
import type { Grid, MergedRun } from "../model.ts";
import { endOf } from "../runs.ts";
import type { Bounds } from "./area-index.ts";

/** How one side's rows or columns lie in the result, as runs within which nothing was inserted, deleted or moved. */
class LineOffsets {
  /** `offset` leads from the result to the side, and is undefined where the side lacks the lines. */
  readonly #offsets: { start: number; offset: number | undefined }[] = [];

  constructor(layout: readonly MergedRun[], side: Side, sideEnd: number) {
    let [next, end] = [1, 1];
    for (const { start, count, at } of layout) {
      end = Math.max(end, start + count);
      const position = at[side];
      this.#add(start, position === undefined ? undefined : position - start);
      if (position !== undefined) next = Math.max(next, position + count);
    }
    this.#add(end, Math.max(next, sideEnd) - end);
  }

  #add(start: number, offset: number | undefined): void {
    const last = this.#offsets.at(-1);
    if (!last || last.offset !== offset) this.#offsets.push({ start, offset });
  }

  get isUnmoved(): boolean {
    return this.#offsets.every(({ offset }) => offset === 0);
  }

  /** Undefined unless the side has all these lines, together and in this order. */
  offsetOf(first: number, last: number): number | undefined {
    const offsets = this.#offsets;
    const next = partitionPoint(offsets.length, (index) => (offsets[index]?.start ?? 0) <= first);
    return (offsets[next]?.start ?? Infinity) > last ? offsets[next - 1]?.offset : undefined;
  }
}

/** A sheet of the result as one side knew it. */
export class SideAddresses {
  readonly #rows: LineOffsets;
  readonly #columns: LineOffsets;

  constructor(
    rows: readonly MergedRun[],
    columns: readonly MergedRun[],
    grid: Grid<unknown, unknown>,
    side: Side,
  ) {
    const columnsEnd = grid.rows.reduce((most, { cells }) => Math.max(most, endOf(cells.at(-1))), 1);
    this.#rows = new LineOffsets(rows, side, endOf(grid.rows.at(-1)));
    this.#columns = new LineOffsets(columns, side, columnsEnd);
  }

  get isUnmoved(): boolean {
    return this.#rows.isUnmoved && this.#columns.isUnmoved;
  }

  /** Where the side has an area of the result. Undefined if lines in it were inserted, deleted or reordered. */
  areaOf({ top, bottom, left, right }: Bounds): Bounds | undefined {
    const [down, across] = [this.#rows.offsetOf(top, bottom), this.#columns.offsetOf(left, right)];
    if (down === undefined || across === undefined) return undefined;
    return { top: top + down, bottom: bottom + down, left: left + across, right: right + across };
  }
}
