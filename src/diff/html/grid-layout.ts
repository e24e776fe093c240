import type { Cell } from "../../flow/outline.ts";
import type { AlignedRun } from "../../sheet/runs.ts";
import type { CellChange, RowDiff } from "../changes.ts";
import { isOneSided } from "../count.ts";

/** A cell's place in a grid that has the columns of both versions, counted from 0. */
interface Placed {
  readonly start: number;
  readonly end: number;
  readonly cell?: Cell;
  readonly change?: CellChange;
}

/** What a table's cell shows, and how many of the table's columns it takes. */
export interface TableCell {
  /** The index of its first column. */
  readonly first: number;
  readonly width: number;
  readonly cell?: Cell;
  readonly change?: CellChange;
  readonly column?: AlignedRun;
}

/** Lays rows out in as few columns as can show them: a run of empty or repeated columns becomes one. */
export class GridLayout {
  readonly columns: AlignedRun[] = [];
  readonly #alignment: { aligned: AlignedRun; start: number }[] = [];
  readonly #sides;
  readonly #placed: Map<RowDiff, Placed[]>;
  readonly #columnAt = new Map<number, number>();

  constructor(alignment: readonly AlignedRun[], rows: readonly RowDiff[]) {
    let width = 0;
    for (const aligned of alignment) {
      this.#alignment.push({ aligned, start: width });
      width += aligned.count;
    }
    const having = (side: "before" | "after") =>
      this.#alignment
        .filter(({ aligned }) => aligned[side] !== undefined)
        .sort((a, b) => (a.aligned[side] ?? 0) - (b.aligned[side] ?? 0));
    this.#sides = { before: having("before"), after: having("after") };
    this.#placed = new Map(rows.map((row) => [row, this.#place(row)]));

    const edges = new Set([width, ...this.#alignment.map(({ start }) => start)]);
    for (const cells of this.#placed.values()) for (const { start, end } of cells) edges.add(start).add(end);
    const sorted = [...edges].sort((a, b) => a - b);
    let current = 0;
    sorted.forEach((edge, index) => {
      this.#columnAt.set(edge, index);
      if (this.#alignment[current + 1]?.start === edge) current++;
      const [home, next] = [this.#alignment[current], sorted[index + 1]];
      if (!home || next === undefined) return;
      const shift = (first?: number): number | undefined => first && first + edge - home.start;
      this.columns.push({
        before: shift(home.aligned.before),
        after: shift(home.aligned.after),
        count: next - edge,
      });
    });
  }

  /** The row from left to right, with a cell for each gap too. */
  tableCellsOf(row: RowDiff): TableCell[] {
    const tableCells: TableCell[] = [];
    let next = 0;
    for (const { start, end, cell, change } of this.#placed.get(row) ?? []) {
      const [first, last] = [Math.max(next, this.#columnAt.get(start) ?? 0), this.#columnAt.get(end) ?? 0];
      if (last <= first) continue;
      if (first > next) tableCells.push({ first: next, width: first - next });
      tableCells.push({ first, width: last - first, cell, change, column: this.columns[first] });
      next = last;
    }
    if (next < this.columns.length) tableCells.push({ first: next, width: this.columns.length - next });
    return tableCells;
  }

  #place(row: RowDiff): Placed[] {
    const side = row.after === undefined ? "before" : "after";
    const changes = row.changes.map((change): Placed => {
      const { before, after, count } = change.columns;
      const start = this.#positionOf(after === undefined ? "before" : "after", after ?? before ?? 1);
      return { start, end: start + count, change };
    });
    const cells = (side === "before" ? row.beforeCells : row.afterCells).map((cell): Placed => {
      const last = cell.column + (cell.repeat ?? 1) - 1;
      return { start: this.#positionOf(side, cell.column), end: this.#positionOf(side, last) + 1, cell };
    });
    if (isOneSided(row) || changes.length === 0) return cells;
    return withChanges(cells, changes.sort(byStart));
  }

  #positionOf(side: "before" | "after", column: number): number {
    const home = this.#sides[side].findLast(({ aligned }) => (aligned[side] ?? 0) <= column);
    return home ? home.start + column - (home.aligned[side] ?? 0) : 0;
  }
}

const byStart = (a: Placed, b: Placed): number => a.start - b.start;

/** The changes, and around them what is left of the cells: a change may fall inside a repeated cell. */
function withChanges(cells: readonly Placed[], changes: readonly Placed[]): Placed[] {
  const placed = [...changes];
  let index = 0;
  for (const cell of cells) {
    let start = cell.start;
    for (let change = changes[index]; change && change.start < cell.end; change = changes[++index]) {
      if (change.start > start) placed.push({ ...cell, start, end: change.start });
      start = Math.max(start, change.end);
      if (change.end > cell.end) break;
    }
    if (start < cell.end) placed.push({ ...cell, start });
  }
  return placed.sort(byStart);
}

export function statusOf({ before, after }: AlignedRun): "added" | "removed" | "" {
  if (before === undefined) return "added";
  return after === undefined ? "removed" : "";
}
