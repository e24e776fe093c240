// Makes the workbook engine's grid of a scanned sheet. ODF writes equal neighbours once, with
// `table:number-columns-repeated` or `table:number-rows-repeated`, and the grid keeps them as runs.
import type { Grid, GridCell, GridLine, GridRow, Properties } from "../../sheet/model.ts";
import { LOST_REFERENCE } from "../../sheet/references.ts";
import { endOf, type Run, runAt } from "../../sheet/runs.ts";
import { digestOf } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { countOf, isParagraph, type Size, type StoredCell } from "./cells.ts";
import { ANNOTATION, COLUMNS_REPEATED, DEFAULT_STYLE, ROWS_REPEATED } from "./names.ts";
import { FEWEST_COLUMNS, FEWEST_ROWS, withEndlessTail } from "./padding.ts";
import type { ListedRow, ScannedSheet, StoredRow } from "./scan.ts";
import type { GridStyles } from "./styles/grid-styles.ts";

const LOST = /\[[^[\]"]*#REF![^[\]"]*\]/g;
const ARRAY_RESULT = "\0array result";

export interface CellSource {
  readonly stored: StoredCell;
  /** The one in force, which may be its row's or its column's. */
  readonly styleName: string | undefined;
  /** Only in a row that keeps its elements. */
  readonly element: XmlElement | undefined;
}

export type OdsCell = GridCell<CellSource>;
export type OdsRow = GridRow<CellSource, XmlElement>;
type Column = GridLine<XmlElement> & { readonly styleName: string | undefined };
type Area = Run & { readonly bottom: number };

/** Versions in which a row means the same share its cells. */
const readings = new WeakMap<
  StoredRow,
  { readonly columnStyles: string; readonly cells: readonly OdsCell[] }
>();

/** A sheet in the model. Its rows are worked out when they are first asked for. */
export class OdsGrid implements Grid<CellSource, XmlElement> {
  readonly name: string;
  #columns: readonly Column[] | undefined;
  #rows: readonly OdsRow[] | undefined;

  constructor(
    readonly sheet: ScannedSheet,
    readonly styles: GridStyles,
  ) {
    this.name = sheet.table.attributes["table:name"] ?? "";
  }

  get columns(): readonly Column[] {
    this.#columns ??= this.#readColumns();
    return this.#columns;
  }

  get rows(): readonly OdsRow[] {
    this.#rows ??= this.#readRows();
    return this.#rows;
  }

  /** The size of the application's grid, where the file fills it, or else 0. */
  limits(): Size {
    const { columns, rows } = this.sheet;
    const height = rows.reduce((sum, { element }) => sum + countOf(element, ROWS_REPEATED), 0);
    const width = rows.reduce(
      (most, { stored }) =>
        Math.max(
          most,
          stored.cells.reduce((sum, { count }) => sum + count, 0),
        ),
      columns.reduce((sum, column) => sum + countOf(column, COLUMNS_REPEATED), 0),
    );
    return { rows: height >= FEWEST_ROWS ? height : 0, columns: width >= FEWEST_COLUMNS ? width : 0 };
  }

  textOf({ source }: OdsCell): string {
    return source.stored.text;
  }

  noteOf({ note, source }: OdsCell): string {
    const [comments = ""] = source.stored.comments.split("\0");
    return [comments, note !== source.stored.comments && "a shape"].filter(Boolean).join("; ");
  }

  formatOf({ style }: OdsCell): Properties {
    return this.styles.propertiesOf(style);
  }

  settingsOf({ settings }: GridLine<XmlElement>): Properties {
    return this.styles.propertiesOf(settings);
  }

  #readColumns(): readonly Column[] {
    const columns: Column[] = [];
    for (const source of this.sheet.columns)
      columns.push({
        start: endOf(columns.at(-1)),
        count: countOf(source, COLUMNS_REPEATED),
        settings: this.styles.keyOfLine(source),
        source,
        styleName: source.attributes[DEFAULT_STYLE],
      });
    return withEndlessTail(columns, FEWEST_COLUMNS, ({ settings, styleName }) => `${settings} ${styleName}`);
  }

  #readRows(): readonly OdsRow[] {
    const rows: OdsRow[] = [];
    let arrays: Area[] = [];
    const columnStyles = this.#columnStyles();
    const hasOurStyle = ({ style, source }: OdsCell): boolean =>
      style === this.styles.keyOfCell(source.styleName, source.stored);
    for (const listed of this.sheet.rows) {
      const { element: source, stored } = listed;
      const start = endOf(rows.at(-1));
      if (arrays.length) arrays = arrays.filter(({ bottom }) => start < bottom);
      const known = arrays.length ? undefined : readings.get(stored);
      const isShared = known?.columnStyles === columnStyles && known.cells.every(hasOurStyle);
      const cells = isShared ? known.cells : this.#cellsOf(listed, start, arrays);
      if (!isShared && arrays.length === 0) readings.set(stored, { columnStyles, cells });
      rows.push({
        start,
        count: countOf(source, ROWS_REPEATED),
        settings: this.styles.keyOfLine(source),
        source,
        cells,
      });
    }
    return withEndlessTail(rows, FEWEST_ROWS, ({ settings, cells }) =>
      cells.every(isPadding) ? settings + cells.map(({ start, style }) => start + style) : undefined,
    );
  }

  /** Equal for sheets whose columns have the same default styles, by name. */
  #columnStyles(): string {
    return digestOf(this.columns.map(({ count, styleName }) => `${count} ${styleName}`).join());
  }

  /** A save moves styles between columns and cells as it sees fit, so each cell gets the one in force. */
  #cellsOf(
    { element: row, stored: { cells: all } }: ListedRow,
    top: number,
    arrays: Area[],
  ): readonly OdsCell[] {
    const cells: OdsCell[] = [];
    const [elements, rowStyle] = [row.elements(), row.attributes[DEFAULT_STYLE]];
    let start = 1;
    all.forEach((stored, index) => {
      const { array } = stored;
      if (array) arrays.push({ start, count: array.columns, bottom: top + array.rows });
      const [element, own] = [elements[index], stored.styleName ?? rowStyle];
      const content = contentOf(stored, start, arrays);
      const formula = stored.formula?.replace(LOST, LOST_REFERENCE);
      const note = element ? stored.comments + this.#shapesKey(element) : stored.comments;
      for (const end = start + stored.count; start < end; ) {
        const { run, reach } = runAt(this.columns, own === undefined ? start : undefined);
        const [styleName, count] = [own ?? run?.styleName, Math.min(end - start, reach)];
        const style = this.styles.keyOfCell(styleName, stored);
        cells.push({ start, count, content, formula, note, style, source: { stored, styleName, element } });
        start += count;
      }
    });
    return withEndlessTail(cells, FEWEST_COLUMNS, (cell) => (isPadding(cell) ? cell.style : undefined));
  }

  #shapesKey(cell: XmlElement): string {
    const shapes = cell.elements().filter((child) => !isParagraph(child) && child.name !== ANNOTATION);
    return shapes.map((shape) => `\0${this.styles.meaning.keyOf(shape)}`).join("");
  }
}

export function isBlank(cell: OdsCell | undefined): boolean {
  return !(cell?.content || cell?.formula || cell?.note);
}

/** What a formula gave, "" if nothing is stored, and undefined for a typed value. */
export function resultOf({ formula, content, source: { stored } }: OdsCell): string | undefined {
  if (!formula && content !== ARRAY_RESULT) return undefined;
  return stored.isFilled ? stored.content || "'" : "";
}

function isPadding(cell: OdsCell): boolean {
  return isBlank(cell) && !cell.source.stored.span;
}

function contentOf({ array, formula, content }: StoredCell, column: number, arrays: readonly Area[]): string {
  if (array) return `\0array ${array.rows}×${array.columns}`;
  if (formula) return "";
  return arrays.some((area) => column >= area.start && column < endOf(area)) ? ARRAY_RESULT : content;
}
