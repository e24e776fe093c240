import { cached } from "../../support/collections.ts";
import { shortDigest } from "../../support/digest.ts";
import { XmlElement } from "../../xml/tree.ts";
import { digestIfAny } from "../common/other-parts.ts";
import { spanOf } from "../outline.ts";
import { isBlank, type SheetCell, type SheetRow } from "../workbook/rows.ts";
import { countOf, isShape, readCell } from "./cells.ts";
import type { SpreadsheetMeaning } from "./meaning.ts";

/** A blank run this long at the end only fills the grid, and its length changes with every insertion. */
export const SHORTEST_FILLER = 200;
/** No program has had a smaller grid, so what ends sooner does not fill one. */
export const [FEWEST_ROWS, FEWEST_COLUMNS] = [32_000, 255];
const CONTENT_FIELDS = ["digest", "text", "value", "formula", "note"] as const;
export const DEFAULT_STYLE = "table:default-cell-style-name";

/** Reads the rows of one sheet, in order. */
export class RowReader {
  /** For each cell that anchors shapes, an element with only those in it. */
  readonly shapeHolders: XmlElement[] = [];
  readonly #rows: SheetRow[] = [];
  /** The style of the cells that name none, up to each `end`. */
  readonly #columns: { end: number; style: string }[] = [];
  readonly #styleDigests = new Map<string, string>();

  constructor(private readonly meaning: SpreadsheetMeaning) {}

  read(element: XmlElement): void {
    const last = this.#rows.at(-1);
    const { kept: cells, filler } = withoutFiller(this.#cellsOf(element), FEWEST_COLUMNS, isBlank);
    const formatting = this.#formattingOf(element);
    for (const digest of new Set(filler.map((cell) => cell.digest)))
      if (digest) formatting.push(`rest=${digest}`);
    this.#rows.push({
      row: last ? last.row + (last.repeat ?? 1) : 1,
      repeat: countOf(element, "rows-repeated"),
      cells: cells.filter((cell) => cell.digest || !isBlank(cell)),
      formatting,
      span: spanOf(element),
    });
  }

  /** Columns come before the rows, in groups or not. */
  addColumn(element: XmlElement): void {
    const end = (this.#columns.at(-1)?.end ?? 1) + countOf(element, "columns-repeated");
    const style = this.#styleOf(element, DEFAULT_STYLE) ?? "";
    if (this.#columns.at(-1)?.style === style) this.#columns.pop();
    this.#columns.push({ end, style });
  }

  /** The rows in use, and a key for the formatting of those that fill the grid below them. */
  finish(): { rows: SheetRow[]; fillerKey: string } {
    const { kept, filler } = withoutFiller(this.#rows, FEWEST_ROWS, ({ cells }) => cells.every(isBlank));
    const keys = filler.map(({ cells, formatting }) =>
      [...formatting, ...cells.map(({ column, repeat, digest }) => `${column} ${repeat} ${digest}`)].join(),
    );
    return { rows: kept, fillerKey: [...new Set(keys)].join("") };
  }

  #formattingOf(row: XmlElement): string[] {
    const style = this.#styleOf(row, "table:style-name");
    const facts = [style && `style=${style}`, row.attributes["table:visibility"]];
    for (let group = row.parent; group && group.name !== "table:table"; group = group.parent)
      facts.push(group.localName);
    return facts.filter((fact): fact is string => Boolean(fact) && fact !== "visible");
  }

  /** A save moves styles between columns and cells as it sees fit, so each cell gets the one in force. */
  #cellsOf(row: XmlElement): SheetCell[] {
    const cells: SheetCell[] = [];
    const rowStyle = this.#styleOf(row, DEFAULT_STYLE);
    let [column, columnIndex] = [1, 0];
    for (const element of row.elements()) {
      if (element.elements().some(isShape)) this.shapeHolders.push(shapeHolderOf(element));
      const { text, value, formula, note, mark, digest: ownDigest } = readCell(element, this.meaning);
      const ownStyle = this.#styleOf(element, "table:style-name") ?? rowStyle;
      for (const end = column + countOf(element, "columns-repeated"); column < end; ) {
        while ((this.#columns[columnIndex]?.end ?? end) <= column) columnIndex++;
        const inherited = ownStyle === undefined ? this.#columns[columnIndex] : undefined;
        const style = ownStyle ?? inherited?.style ?? "";
        const count = Math.min(end, inherited?.end ?? end) - column;
        const digest = ownDigest ? shortDigest(style + ownDigest) : style;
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

  /** "" for the default style, and undefined if the element names none. */
  #styleOf(element: XmlElement, attribute: string): string | undefined {
    const name = element.attributes[attribute];
    if (name === undefined) return undefined;
    return cached(this.#styleDigests, name, () =>
      digestIfAny((this.meaning.attributeOf(element, attribute) ?? "").replace(/^Default$/, "")),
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

function withoutFiller<T extends { readonly repeat?: number }>(
  runs: readonly T[],
  gridSize: number,
  isEmpty: (run: T) => boolean,
): { kept: T[]; filler: T[] } {
  const lastUsed = runs.findLastIndex((run) => !isEmpty(run));
  const start = runs.findLastIndex(({ repeat = 1 }, index) => index > lastUsed && repeat >= SHORTEST_FILLER);
  const fillsGrid = start >= 0 && runs.reduce((sum, { repeat = 1 }) => sum + repeat, 0) >= gridSize;
  return !fillsGrid
    ? { kept: [...runs], filler: [] }
    : { kept: runs.slice(0, start), filler: runs.slice(start) };
}
