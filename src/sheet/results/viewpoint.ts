import type { Side } from "../../align/three.ts";
import { partitionPoint } from "../../support/collections.ts";
import { endOf } from "../identity/bands.ts";
import type { Grid, Slot } from "../model.ts";
import type { Area } from "./area-index.ts";

/** How one side's rows or columns lie in the result, as stretches within which nothing was inserted, deleted or moved. */
class Stretches {
  /** `offset` leads from the result to the side, and is undefined where the side lacks the lines. */
  readonly #stretches: { start: number; offset: number | undefined }[] = [];

  constructor(slots: readonly Slot[], side: Side, sideEnd: number) {
    let [next, end] = [1, 1];
    for (const { start, count, at } of slots) {
      end = Math.max(end, start + count);
      const position = at[side];
      this.#add(start, position === undefined ? undefined : position - start);
      if (position !== undefined) next = Math.max(next, position + count);
    }
    this.#add(end, Math.max(next, sideEnd) - end);
  }

  #add(start: number, offset: number | undefined): void {
    const last = this.#stretches.at(-1);
    if (!last || last.offset !== offset) this.#stretches.push({ start, offset });
  }

  get isUnmoved(): boolean {
    return this.#stretches.every(({ offset }) => offset === 0);
  }

  /** Undefined unless the side has all these lines, together and in this order. */
  offsetOf(first: number, last: number): number | undefined {
    const stretches = this.#stretches;
    const next = partitionPoint(stretches.length, (index) => (stretches[index]?.start ?? 0) <= first);
    return (stretches[next]?.start ?? Infinity) > last ? stretches[next - 1]?.offset : undefined;
  }
}

/** A sheet of the result as one side knew it. */
export class Viewpoint {
  readonly #rows: Stretches;
  readonly #columns: Stretches;

  constructor(rows: readonly Slot[], columns: readonly Slot[], grid: Grid<unknown, unknown>, side: Side) {
    const columnsEnd = grid.rows.reduce((most, { cells }) => Math.max(most, endOf(cells.at(-1))), 1);
    this.#rows = new Stretches(rows, side, endOf(grid.rows.at(-1)));
    this.#columns = new Stretches(columns, side, columnsEnd);
  }

  get isUnmoved(): boolean {
    return this.#rows.isUnmoved && this.#columns.isUnmoved;
  }

  /** Where the side has an area of the result. Undefined if lines in it were inserted, deleted or reordered. */
  areaOf({ top, bottom, left, right }: Area): Area | undefined {
    const [down, across] = [this.#rows.offsetOf(top, bottom), this.#columns.offsetOf(left, right)];
    if (down === undefined || across === undefined) return undefined;
    return { top: top + down, bottom: bottom + down, left: left + across, right: right + across };
  }
}
