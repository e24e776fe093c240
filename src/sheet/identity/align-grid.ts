import { cached } from "../../support/collections.ts";
import { skeletonOf } from "../references.ts";
import { alignLines } from "./align-lines.ts";
import { type Band, endOf, indexFrom, type Run, stretchesOf } from "./bands.ts";
import type { Line } from "./match-lines.ts";

/** A row's token is a cell's token times this, plus its column. */
const COLUMN_RANGE = 2 ** 20;
/** Of a repeated cell, so many copies count towards its row's likeness. */
const COUNTED_REPEATS = 32;

interface Content {
  readonly text: string;
  readonly value?: string | undefined;
  readonly formula?: string | undefined;
}

export interface ContentRow extends Run {
  readonly cells: readonly (Run & { readonly cell: Content })[];
}

/** Of rows or of columns. */
export interface AxisAlignment {
  readonly bands: readonly Band[];
  /** What was compared. */
  readonly before: readonly Line[];
  readonly after: readonly Line[];
}

type Tokenise = (cell: Content) => number[];

/** Aligns the columns by what they hold in any row, and then the rows by the columns that both sides have. */
export function alignGrid(
  before: readonly ContentRow[],
  after: readonly ContentRow[],
): Record<"rows" | "columns", AxisAlignment> {
  const tokenise = tokeniser();
  const columns = alignAxis(columnLines(before, tokenise), columnLines(after, tokenise));
  const kept = columns.bands.filter((band) => band.before !== undefined && band.after !== undefined);
  const rows = alignAxis(
    before.map((row) => rowLine(row, kept, "before", tokenise)),
    after.map((row) => rowLine(row, kept, "after", tokenise)),
  );
  return { columns, rows };
}

function alignAxis(before: readonly Line[], after: readonly Line[]): AxisAlignment {
  return { bands: alignLines(before, after), before, after };
}

/** A formula and its result count apart, since either may change while the other stays. */
function tokeniser(): Tokenise {
  const numbers = new Map<string, number>();
  const numberOf = (content: string): number => cached(numbers, content, () => numbers.size);
  const skeletons = new Map<string, number>();
  return ({ text, value = text, formula }) => {
    const tokens = value ? [numberOf(value)] : [];
    if (formula) tokens.push(cached(skeletons, formula, () => numberOf(`=${skeletonOf(formula)}`)));
    return tokens;
  };
}

function columnLines(rows: readonly ContentRow[], tokenise: Tokenise): Line[] {
  const edges = new Set<number>();
  for (const { cells } of rows) for (const run of cells) edges.add(run.start).add(endOf(run));
  const starts = [...edges].sort((left, right) => left - right);
  const columns = starts
    .slice(0, -1)
    .map((start, index) => ({ start, count: (starts[index + 1] ?? 0) - start, tokens: [] as number[] }));
  for (const { cells } of rows) {
    for (const run of cells) {
      const tokens = tokenise(run.cell);
      if (tokens.length === 0) continue;
      const end = indexFrom(columns, endOf(run));
      for (let index = indexFrom(columns, run.start); index < end; index++)
        for (const token of tokens) columns[index]?.tokens.push(token);
    }
  }
  return columns.map((column) => lineOf(column, column.tokens));
}

/** Tokens name a column by its place in the old version. */
function rowLine(
  row: ContentRow,
  columns: readonly Band[],
  side: "before" | "after",
  tokenise: Tokenise,
): Line {
  const tokens: number[] = [];
  const stretches =
    side === "before" ? stretchesOf(columns, row.cells, []) : stretchesOf(columns, [], row.cells);
  for (const { band, [side]: run } of stretches) {
    for (const token of run ? tokenise(run.cell) : []) {
      for (let copy = 0; copy < Math.min(band.count, COUNTED_REPEATS); copy++)
        tokens.push(token * COLUMN_RANGE + (band.before ?? 0) + copy);
    }
  }
  return lineOf(row, tokens);
}

function lineOf({ start, count }: Run, tokens: readonly number[]): Line {
  return { start, count, key: tokens.join(), tokens: new Float64Array(tokens).sort() };
}
