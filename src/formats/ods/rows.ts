import { spanOf } from "../../flow/outline.ts";
import { cached } from "../../support/collections.ts";
import { digestIfAny } from "../../support/digest.ts";
import { XmlElement } from "../../xml/tree.ts";
import { isBlank, type SheetCell, type SheetRow } from "../workbook/rows.ts";
import { countOf, isShape } from "./cells.ts";
import type { SpreadsheetMeaning } from "./meaning.ts";
import { COLUMNS_REPEATED, DEFAULT_STYLE, ROWS_REPEATED, STYLE_NAME } from "./names.ts";
import { FEWEST_COLUMNS, FEWEST_ROWS, SHORTEST_PADDING } from "./padding.ts";
import type { ListedRow, ScannedSheet, StoredRow } from "./scan.ts";

const CONTENT_FIELDS = ["digest", "text", "value", "formula", "note"] as const;

/** The outline's cells for a row's markup, in one version of a sheet. */
interface ShownCells {
  readonly cells: readonly SheetCell[];
  /** The formats of the blank cells that fill the grid to the right. */
  readonly rest: readonly string[];
}

/** The rows of one sheet, for the outline. */
export class OutlineRowReader {
  /** For each cell that anchors shapes, an element with only those in it. */
  readonly shapeHolders: XmlElement[] = [];
  readonly #rows: SheetRow[] = [];
  /** The style of the cells that name none, up to each `end`. */
  readonly #columns: { end: number; style: string }[] = [];
  readonly #styleDigests = new Map<string, string>();
  readonly #shown: Map<StoredRow, ShownCells> | undefined;
  readonly #known: ReadonlyMap<StoredRow, ShownCells> | undefined;

  constructor(
    { columns, rows }: ScannedSheet,
    private readonly meaning: SpreadsheetMeaning,
    /** Whether to keep what the reading of another version can use. */
    keepsCells: boolean,
    earlier: OutlineRowReader | undefined,
  ) {
    for (const column of columns) this.#addColumn(column);
    this.#shown = keepsCells ? new Map() : undefined;
    const [first] = rows;
    this.#known = first && earlier && this.#stylesAlike(earlier, first.element) ? earlier.#shown : undefined;
    for (const row of rows) this.#addRow(row);
  }

  #addRow(row: ListedRow): void {
    const { element } = row;
    for (const cell of element.elements())
      if (cell.elements().some(isShape)) this.shapeHolders.push(shapeHolderOf(cell));
    const last = this.#rows.at(-1);
    const shown = this.#known?.get(row.stored) ?? this.#show(row);
    this.#shown?.set(row.stored, shown);
    const formatting = this.#formattingOf(element);
    formatting.push(...shown.rest);
    this.#rows.push({
      row: last ? last.row + (last.repeat ?? 1) : 1,
      repeat: countOf(element, ROWS_REPEATED),
      cells: shown.cells,
      formatting,
      span: spanOf(element),
    });
  }

  #show(row: ListedRow): ShownCells {
    const { kept, padding } = withoutPadding(this.#cellsOf(row), FEWEST_COLUMNS, isBlank);
    const digests = padding.length ? [...new Set(padding.map((cell) => cell.digest))] : [];
    return {
      cells: kept.filter((cell) => cell.digest || !isBlank(cell)),
      rest: digests.filter(Boolean).map((digest) => `rest=${digest}`),
    };
  }

  /** Whether the columns, and all the styles that another version named, mean the same here. */
  #stylesAlike(other: OutlineRowReader, user: XmlElement): boolean {
    return (
      JSON.stringify(this.#columns) === JSON.stringify(other.#columns) &&
      [...other.#styleDigests].every(([name, digest]) => this.#styleOf(user, name) === digest)
    );
  }

  #addColumn(element: XmlElement): void {
    const end = (this.#columns.at(-1)?.end ?? 1) + countOf(element, COLUMNS_REPEATED);
    const style = this.#styleOf(element, element.attributes[DEFAULT_STYLE]) ?? "";
    if (this.#columns.at(-1)?.style === style) this.#columns.pop();
    this.#columns.push({ end, style });
  }

  /** The rows in use, and a key for the formatting of those that fill the grid below them. */
  finish(): { rows: SheetRow[]; paddingKey: string } {
    const { kept, padding } = withoutPadding(this.#rows, FEWEST_ROWS, ({ cells }) => cells.every(isBlank));
    const keys = padding.map(({ cells, formatting }) =>
      [...formatting, ...cells.map(({ column, repeat, digest }) => `${column} ${repeat} ${digest}`)].join(),
    );
    return { rows: kept, paddingKey: [...new Set(keys)].join("") };
  }

  #formattingOf(row: XmlElement): string[] {
    const style = this.#styleOf(row, row.attributes[STYLE_NAME]);
    const facts = [style && `style=${style}`, row.attributes["table:visibility"]];
    for (let group = row.parent; group && group.name !== "table:table"; group = group.parent)
      facts.push(group.localName);
    return facts.filter((fact): fact is string => Boolean(fact) && fact !== "visible");
  }

  /** A save moves styles between columns and cells as it sees fit, so each cell gets the one in force. */
  #cellsOf({ element: row, stored }: ListedRow): SheetCell[] {
    const cells: SheetCell[] = [];
    const rowStyle = this.#styleOf(row, row.attributes[DEFAULT_STYLE]);
    let [column, columnIndex] = [1, 0];
    for (const {
      text,
      value,
      formula,
      note,
      mark,
      digest: ownDigest,
      styleName,
      count: length,
    } of stored.cells) {
      const ownStyle = this.#styleOf(row, styleName) ?? rowStyle;
      for (const end = column + length; column < end; ) {
        while ((this.#columns[columnIndex]?.end ?? end) <= column) columnIndex++;
        const inherited = ownStyle === undefined ? this.#columns[columnIndex] : undefined;
        const style = ownStyle ?? inherited?.style ?? "";
        const count = Math.min(end, inherited?.end ?? end) - column;
        const digest = ownDigest ? digestIfAny(style + ownDigest) : style;
        append(cells, {
          column,
          repeat: count > 1 ? count : undefined,
          text,
          value,
          formula,
          note,
          mark,
          digest,
        });
        column += count;
      }
    }
    return cells;
  }

  /** "" for the default style, and undefined if none is named. */
  #styleOf(user: XmlElement, name: string | undefined): string | undefined {
    if (name === undefined) return undefined;
    return cached(this.#styleDigests, name, () =>
      digestIfAny(this.meaning.keyOfStyle(user, name).replace(/^Default$/, "")),
    );
  }
}

function shapeHolderOf(cell: XmlElement): XmlElement {
  const holder = new XmlElement("table:shapes", {}, cell.parent, cell.source, cell.start, cell.namespaces);
  for (const shape of cell.elements().filter(isShape)) holder.append(shape);
  return holder;
}

function append(cells: SheetCell[], cell: SheetCell): void {
  const last = cells.at(-1);
  if (last && CONTENT_FIELDS.every((field) => last[field] === cell[field]))
    cells[cells.length - 1] = { ...last, repeat: (last.repeat ?? 1) + (cell.repeat ?? 1) };
  else cells.push(cell);
}

function withoutPadding<T extends { readonly repeat?: number }>(
  runs: readonly T[],
  gridSize: number,
  isEmpty: (run: T) => boolean,
): { kept: T[]; padding: T[] } {
  const lastUsed = runs.findLastIndex((run) => !isEmpty(run));
  const start = runs.findLastIndex(({ repeat = 1 }, index) => index > lastUsed && repeat >= SHORTEST_PADDING);
  const fillsGrid = start >= 0 && runs.reduce((sum, { repeat = 1 }) => sum + repeat, 0) >= gridSize;
  return !fillsGrid
    ? { kept: [...runs], padding: [] }
    : { kept: runs.slice(0, start), padding: runs.slice(start) };
}
