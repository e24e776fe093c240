// Rows and columns are aligned by one algorithm, to which each is a line: a bag of tokens that stand for its cells.
import { cached } from "../../support/collections.ts";
import { type AnyCell, type CellRow, contentKey, isFilled, isText } from "../cells.ts";
import { type RowPattern, RowPatterns } from "../row-patterns.ts";
import { type AlignedRun, endOf, indexFrom, isPaired, type Run, segmentsOf } from "../runs.ts";

/** A row's token is a cell's token times this, plus its column. */
const COLUMN_RANGE = 2 ** 20;
/** Of a repeated cell, so many copies count towards its row's likeness. */
const COUNTED_REPEATS = 32;
/** So many unchanged rows more than there are changed ones vouch for a column's place. */
const SAMPLED_ROWS = 20;

/** What a line holds, wherever it stands. */
class Content {
  #sorted: Float64Array | undefined;

  constructor(
    readonly cells: readonly number[],
    /** The token of its first text: a row's label, or a column's heading. */
    readonly label: number | undefined,
    /** Equal for equal content. */
    readonly key: string,
  ) {}

  get tokens(): Float64Array {
    this.#sorted ??= new Float64Array(this.cells).sort();
    return this.#sorted;
  }
}

/** A row or a column, or a run of equal ones. */
export class Line implements Run {
  readonly start: number;
  readonly count: number;
  readonly key: string;
  readonly label: number | undefined;
  /** How many of its cells are filled. */
  readonly size: number;
  readonly #content: Content;

  constructor(
    { start, count }: Run,
    content: Content,
    /** Whether it is a column of formulas. */
    readonly isCalculated = false,
  ) {
    this.start = start;
    this.count = count;
    this.key = content.key;
    this.label = content.label;
    this.size = content.cells.length;
    this.#content = content;
  }

  /** In ascending order. Those of formulas are negative. */
  get tokens(): Float64Array {
    return this.#content.tokens;
  }
}

export function haveSameKey(one: Line, other: Line): boolean {
  return one.key === other.key;
}

/** Makes the lines of the versions of one sheet, with the same token for the same content. */
export class LineMaker {
  readonly #tokens = new Map<string, number>();
  /** Versions share the cells of a row that is spelled the same, and the base is compared twice. */
  readonly #rows = new Map<readonly AnyCell[], Content>();
  readonly #byHash = new Map<number, Content>();
  readonly #patterns = new RowPatterns();
  readonly #patternTokens = new Map<RowPattern, number>();

  /** The rows that have content, with every column taken to be where it was. */
  rowsInPlace(rows: readonly CellRow[]): Line[] {
    return linesOf(rows, (row) => this.#contentInPlace(row));
  }

  /** The rows that have content, by the columns that both versions have. */
  rowsThrough(rows: readonly CellRow[], columns: readonly AlignedRun[], version: "before" | "after"): Line[] {
    const kept = columns.filter(isPaired).sort((left, right) => (left.before ?? 0) - (right.before ?? 0));
    return linesOf(rows, ({ start, cells }) => {
      if (!cells.some(isFilled)) return undefined;
      const segments = version === "before" ? segmentsOf(kept, cells, []) : segmentsOf(kept, [], cells);
      const inOldColumns = segments.flatMap(({ aligned, [version]: cell }) =>
        cell ? { ...cell, start: aligned.before ?? 0, count: aligned.count } : [],
      );
      return this.#rowContent(inOldColumns, start);
    });
  }

  /** The columns of both versions. Of many unchanged rows a sample will do, as they all say the same. */
  columns(before: readonly CellRow[], after: readonly CellRow[]): [Line[], Line[]] {
    const keysOf = (rows: readonly CellRow[]): string[] => rows.map((row) => this.#contentInPlace(row).key);
    const [oldKeys, newKeys] = [keysOf(before), keysOf(after)];
    const [oldSet, newSet] = [new Set(oldKeys), new Set(newKeys)];
    const wanted = SAMPLED_ROWS + newKeys.filter((key) => !oldSet.has(key)).length;
    const sampled: number[] = [];
    const chosen = new Set<string | undefined>();
    before.forEach(({ cells }, index) => {
      const isNeeded = cells.some((cell) => (sampled[cell.start] ?? 0) < wanted && isFilled(cell));
      if (!isNeeded || !newSet.has(oldKeys[index] ?? "")) return;
      chosen.add(oldKeys[index]);
      for (const { start } of cells.filter(isFilled)) sampled[start] = (sampled[start] ?? 0) + 1;
    });
    const sampleOf = (rows: readonly CellRow[], keys: readonly string[], others: Set<string>): CellRow[] =>
      rows.filter((_, index) => chosen.has(keys[index]) || !others.has(keys[index] ?? ""));
    return [
      this.#columnsOf(sampleOf(before, oldKeys, newSet)),
      this.#columnsOf(sampleOf(after, newKeys, oldSet)),
    ];
  }

  #contentInPlace({ start, cells }: CellRow): Content {
    return cached(this.#rows, cells, () => this.#rowContent(cells, start));
  }

  #columnsOf(rows: readonly CellRow[]): Line[] {
    const filled = rows.flatMap(({ cells }) => cells.filter(isFilled));
    const edges = new Set<number>();
    for (const cell of filled) edges.add(cell.start).add(endOf(cell));
    const starts = [...edges].sort((left, right) => left - right);
    const columns = starts
      .slice(0, -1)
      .map((start, index) => ({ start, count: (starts[index + 1] ?? 0) - start, cells: [] as AnyCell[] }));
    for (const cell of filled) {
      const end = indexFrom(columns, endOf(cell));
      for (let index = indexFrom(columns, cell.start); index < end; index++) columns[index]?.cells.push(cell);
    }
    return columns.map((column) => {
      const heading = column.cells.find(isText);
      const tokens = column.cells.map((cell) => this.#tokenOf(cell));
      const isCalculated = column.cells.every((cell) => cell.formula || cell === heading);
      return new Line(
        column,
        new Content(tokens, heading && this.#tokenOf(heading), tokens.join()),
        isCalculated,
      );
    });
  }

  #rowContent(cells: readonly AnyCell[], row: number): Content {
    const tokens: number[] = [];
    let label: number | undefined;
    for (const cell of cells) {
      if (!isFilled(cell)) continue;
      const token = this.#tokenInRow(cell, row) * COLUMN_RANGE + cell.start;
      if (label === undefined && isText(cell)) label = token;
      for (let copy = 0; copy < Math.min(cell.count, COUNTED_REPEATS); copy++) tokens.push(token + copy);
    }
    // Spelling out every row's tokens is slow, so the first content with a hash gets a number for its key.
    const first = cached(this.#byHash, hashOf(tokens), () => {
      return new Content(tokens, label, tokens.length ? `#${this.#byHash.size}` : "");
    });
    const isSame =
      first.cells.length === tokens.length && first.cells.every((token, at) => token === tokens[at]);
    return isSame ? first : new Content(tokens, label, tokens.join());
  }

  #tokenInRow(cell: AnyCell, row: number): number {
    const pattern = cell.formula && !cell.content && this.#patterns.of(cell.formula, row, cell.start);
    return pattern ? cached(this.#patternTokens, pattern, () => this.#tokenOf(cell)) : this.#tokenOf(cell);
  }

  #tokenOf(cell: AnyCell): number {
    const key = contentKey(cell);
    const token = this.#tokens.get(key) ?? this.#tokens.size;
    if (token === this.#tokens.size) this.#tokens.set(key, token);
    return cell.formula ? -1 - token : token;
  }
}

function hashOf(tokens: readonly number[]): number {
  let hash = 0;
  for (const token of tokens)
    hash = Math.imul(hash, 0x9e3779b1) + Math.floor(token / COLUMN_RANGE) + (token % COLUMN_RANGE);
  return hash | 0;
}

function linesOf(rows: readonly CellRow[], contentOf: (row: CellRow) => Content | undefined): Line[] {
  const lines: Line[] = [];
  for (const row of rows) {
    const content = contentOf(row);
    if (content?.cells.length) lines.push(new Line(row, content));
  }
  return lines;
}
