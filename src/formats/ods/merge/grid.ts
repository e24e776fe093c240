import { endOf, type Run, runAt } from "../../../sheet/identity/bands.ts";
import type { Grid, GridCell, GridLine, GridRow } from "../../../sheet/model.ts";
import { cached } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { countOf } from "../cells.ts";
import type { SpreadsheetMeaning } from "../meaning.ts";
import { DEFAULT_STYLE, FEWEST_COLUMNS, FEWEST_ROWS, SHORTEST_FILLER } from "../rows.ts";
import { CellKeys, STYLE_NAME } from "./cell-keys.ts";

const [ROW, COLUMN] = ["table:table-row", "table:table-column"];
const GROUP = /^table:table-((header-)?(rows|columns)|(row|column)-group)$/;
const ENDLESS = 2 ** 31;

export interface CellSource {
  readonly element: XmlElement;
  /** The one in force, which may be its row's or its column's. */
  readonly styleName: string | undefined;
}

export type OdsCell = GridCell<CellSource>;

export interface OdsGrid extends Grid<CellSource, XmlElement> {
  readonly table: XmlElement;
  /** The size of the application's grid, where the file fills it, or else 0. */
  readonly limits: { readonly rows: number; readonly columns: number };
}

export function isGridPart({ name }: XmlElement): boolean {
  return name === ROW || name === COLUMN || GROUP.test(name);
}

/** The groups and header blocks around a row or a column, outermost first. */
export function groupsOf({ parent }: XmlElement): XmlElement[] {
  return parent && GROUP.test(parent.name) ? [...groupsOf(parent), parent] : [];
}

export function isBlank(cell: OdsCell | undefined): boolean {
  return !(cell?.content || cell?.formula || cell?.note);
}

export function readGrid(table: XmlElement, meaning: SpreadsheetMeaning): OdsGrid {
  const keys = new CellKeys(meaning);
  const listedColumns = linesOf(table, COLUMN, meaning);
  const defaults = listedColumns.map((column) => ({
    ...column,
    style: column.source.attributes[DEFAULT_STYLE],
  }));
  const columns = withEndlessTail(defaults, FEWEST_COLUMNS, ({ settings, style }) => `${settings} ${style}`);
  let width = endOf(listedColumns.at(-1)) - 1;
  const rows = linesOf(table, ROW, meaning).map((row): GridRow<CellSource, XmlElement> => {
    const cells = cellsOf(row, columns, keys);
    width = Math.max(width, endOf(cells.at(-1)) - 1);
    return {
      ...row,
      cells: withEndlessTail(cells, FEWEST_COLUMNS, (cell) => (isBlank(cell) ? cell.style : undefined)),
    };
  });
  const height = endOf(rows.at(-1)) - 1;
  return {
    table,
    name: table.attributes["table:name"] ?? "",
    columns,
    rows: withEndlessTail(rows, FEWEST_ROWS, ({ settings, cells }) =>
      cells.every(isBlank) ? settings + cells.map(({ start, style }) => start + style) : undefined,
    ),
    limits: { rows: height >= FEWEST_ROWS ? height : 0, columns: width >= FEWEST_COLUMNS ? width : 0 },
  };
}

function linesOf(table: XmlElement, name: string, meaning: SpreadsheetMeaning): GridLine<XmlElement>[] {
  const inside = (parent: XmlElement): XmlElement[] =>
    parent
      .elements()
      .flatMap((child) => (GROUP.test(child.name) ? inside(child) : child.name === name ? child : []));
  const groupKeys = new Map<XmlElement | undefined, string>();
  let start = 1;
  return inside(table).map((source) => {
    const count = countOf(source, name === ROW ? "rows-repeated" : "columns-repeated");
    const facts = meaning
      .attributesOf(source)
      .filter((fact) => !/^table:(number-|default-cell-style-name|visibility="visible")/.test(fact));
    const groups = cached(groupKeys, source.parent, () =>
      groupsOf(source)
        .map((group) => group.name + meaning.attributesOf(group))
        .join(),
    );
    start += count;
    return { start: start - count, count, settings: facts.join() + groups, source };
  });
}

/** A save moves styles between columns and cells as it sees fit, so each cell gets the one in force. */
function cellsOf(
  row: GridLine<XmlElement>,
  columns: readonly (Run & { style: string | undefined })[],
  keys: CellKeys,
): OdsCell[] {
  const cells: OdsCell[] = [];
  for (const element of row.source.elements()) {
    let start = endOf(cells.at(-1));
    const own = element.attributes[STYLE_NAME] ?? row.source.attributes[DEFAULT_STYLE];
    const { content, formula, note, settings } = keys.of(element, row.start, start);
    for (const end = start + countOf(element, "columns-repeated"); start < end; start = endOf(cells.at(-1))) {
      const { run, reach } = runAt(columns, own === undefined ? start : undefined);
      const styleName = own ?? run?.style;
      const style = keys.ofStyle(element, styleName) + settings;
      cells.push({
        start,
        count: Math.min(end - start, reach),
        content,
        formula,
        note,
        style,
        source: { element, styleName },
      });
    }
  }
  return cells;
}

/** The blank run that fills the grid gets shorter with every insertion, which is no edit. `keyOf` is undefined if not blank. */
function withEndlessTail<T extends Run>(
  runs: readonly T[],
  gridSize: number,
  keyOf: (run: T) => string | undefined,
): readonly T[] {
  const last = runs.at(-1);
  const key = last && endOf(last) > gridSize ? keyOf(last) : undefined;
  if (key === undefined) return runs;
  const lastOther = runs.findLastIndex((run) => keyOf(run) !== key);
  const index = runs.findLastIndex((run, place) => place > lastOther && run.count >= SHORTEST_FILLER);
  const filler = runs[index];
  return filler ? [...runs.slice(0, index), { ...filler, count: ENDLESS }] : runs;
}
