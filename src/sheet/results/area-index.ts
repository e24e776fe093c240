import { cached } from "../../support/collections.ts";
import { LAST_COLUMN, LAST_ROW } from "../address.ts";

/** A rectangle of cells, with both ends in it. */
export interface Bounds {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

/**
 * Finds the items whose area overlaps another: a segment tree of columns, with one of rows in each node. Items come in
 * shared lists, so a caller that skips the lists it has seen visits a running total's ranges once, not once a cell.
 */
export class AreaIndex<T> {
  readonly #columns = new Map<number, Map<number, T[]>>();

  add({ top, bottom, left, right }: Bounds, item: T): void {
    for (const columnNode of nodesCovering(left, right, LAST_COLUMN)) {
      const rows = cached(this.#columns, columnNode, () => new Map<number, T[]>());
      for (const rowNode of nodesCovering(top, bottom, LAST_ROW)) cached(rows, rowNode, () => []).push(item);
    }
  }

  listsIn({ top, bottom, left, right }: Bounds): (readonly T[])[] {
    return nodesTouching(this.#columns, left, right, LAST_COLUMN).flatMap((rows) =>
      nodesTouching(rows, top, bottom, LAST_ROW),
    );
  }
}

function nodesTouching<T>(tree: ReadonlyMap<number, T>, first: number, last: number, size: number): T[] {
  const found: T[] = [];
  for (let [low, high] = [size + first - 1, size + last - 1]; low; low >>= 1, high >>= 1)
    for (let node = low; node <= high; node++) {
      const content = tree.get(node);
      if (content) found.push(content);
    }
  return found;
}

function nodesCovering(first: number, last: number, size: number): number[] {
  const nodes: number[] = [];
  for (let [low, high] = [size + first - 1, size + Math.min(last, size)]; low < high; low >>= 1, high >>= 1) {
    if (low & 1) nodes.push(low++);
    if (high & 1) nodes.push(--high);
  }
  return nodes;
}
