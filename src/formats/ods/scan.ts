// The one pass over content.xml that `show`, `diff` and `merge` share. The way in is `scanContent`. Rows are read as
// they end and leave the tree. A row or a cell whose markup was read before, in any version, is not parsed again.
import { cached } from "../../support/collections.ts";
import { tagsOf } from "../../xml/tags.ts";
import { XmlElement } from "../../xml/tree.ts";
import { isParagraph, readCell, type StoredCell } from "./cells.ts";
import { isSheet, type SpreadsheetMeaning } from "./meaning.ts";
import { ANNOTATION, CELL, COLUMN, CONTENT, ROW } from "./names.ts";

const GROUP = /^table:table-((header-)?(rows|columns)|(row|column)-group)$/;
/** Attributes that tie an element to the rest of its document, beyond naming a style. */
const TIES = /:id$|^office:name$/;
const NO_ATTRIBUTES = {};
const NO_CHILDREN: readonly XmlElement[] = [];

export interface StoredRow {
  readonly attributes: XmlElement["attributes"];
  readonly cells: readonly StoredCell[];
}

export interface ListedRow {
  /** It has children only if the row is tied to the rest of the document, by a shape or an id. */
  readonly element: XmlElement;
  readonly stored: StoredRow;
}

export interface ScannedSheet {
  readonly table: XmlElement;
  readonly columns: XmlElement[];
  readonly rows: ListedRow[];
  /** For the scan of another version. */
  readonly known: KnownRows;
}

export interface ScannedContent {
  /** Without the sheets' rows. */
  readonly root: XmlElement;
  readonly sheets: readonly ScannedSheet[];
}

/** By their markup. It has only those that read the same in any document with the same namespaces. */
interface Known {
  readonly rows: Map<string, StoredRow>;
  readonly cells: Map<string, StoredCell>;
}

/** By the namespaces in scope. */
export type KnownRows = Map<string, Known>;

/** `known` has the rows of the versions scanned before, and gets those of this one. */
export function scanContent(meaning: SpreadsheetMeaning, known: KnownRows = new Map()): ScannedContent {
  const scanner = new RowScanner(meaning, known);
  const root = meaning.pack.stream(
    CONTENT,
    (element) => scanner.consume(element),
    (parent, start) => scanner.skip(parent, start),
  );
  const tables = root.descendants("table:table").filter(isSheet);
  return { root, sheets: tables.map((table) => scanner.sheetOf(table)) };
}

export function isGridPart({ name }: XmlElement): boolean {
  return name === ROW || name === COLUMN || GROUP.test(name);
}

/** The groups and header blocks around a row or a column, outermost first. */
export function groupsOf({ parent }: XmlElement): XmlElement[] {
  return parent && GROUP.test(parent.name) ? [...groupsOf(parent), parent] : [];
}

/** Guesses where the elements of one name end. Known markup is one whole element, so a match proves the guess. */
class EndFinder {
  readonly #startTag: string;
  readonly #endTag: string;
  /** Remembering the next end tag spares a search from each of many elements that have none. */
  #nextEnd = 0;

  constructor(
    private readonly text: string,
    spelledName: string,
  ) {
    this.#startTag = `<${spelledName}`;
    this.#endTag = `</${spelledName}>`;
  }

  markupAt(start: number): string {
    const { text } = this;
    if (!text.startsWith(this.#startTag, start)) return "";
    const tagEnd = text.indexOf(">", start);
    if (text[tagEnd - 1] === "/") return text.slice(start, tagEnd + 1);
    if (this.#nextEnd <= start) {
      const found = text.indexOf(this.#endTag, start);
      this.#nextEnd = found < 0 ? text.length : found + this.#endTag.length;
    }
    return text.slice(start, this.#nextEnd);
  }
}

/** A sheet or a group in which a row has been read, so that it is known how rows are spelled there. */
interface RowHolder {
  readonly element: XmlElement;
  readonly sheet: ScannedSheet;
  readonly known: Known;
  readonly rows: EndFinder;
  readonly cells: EndFinder;
}

class RowScanner {
  readonly #sheets = new Map<XmlElement, ScannedSheet>();
  readonly #knownByScope = new Map<object, Known>();
  #holder: RowHolder | undefined;
  /** The known cells of the row being read, by their places among its children. They stand in it without children. */
  #skipped: (StoredCell | undefined)[] = [];

  constructor(
    private readonly meaning: SpreadsheetMeaning,
    private readonly known: KnownRows,
  ) {}

  sheetOf(table: XmlElement): ScannedSheet {
    return cached(this.#sheets, table, () => ({ table, columns: [], rows: [], known: this.known }));
  }

  consume(element: XmlElement): boolean {
    const { name, parent } = element;
    const table = name === ROW || name === COLUMN ? element.ancestor("table:table") : undefined;
    // In a damaged file a cell may hold a row, which is then just part of that cell.
    if (!table || !parent || !isSheet(table) || element.ancestor(ROW)) return false;
    const sheet = this.sheetOf(table);
    if (name === COLUMN) {
      sheet.columns.push(element);
      return false;
    }
    if (this.#holder?.element !== parent) this.#holder = this.#holderOf(element, parent, sheet);
    this.#addRow(element, this.#holder);
    return true;
  }

  skip(parent: XmlElement, start: number): number | undefined {
    const holder = this.#holder;
    if (!holder) return undefined;
    if (parent === holder.element) return this.#skipRow(holder, start);
    const isRow = parent.parent === holder.element && parent.name === ROW;
    return isRow && parent.namespaces === holder.element.namespaces
      ? this.#skipCell(parent, holder, start)
      : undefined;
  }

  #skipRow({ element: parent, sheet, known, rows }: RowHolder, start: number): number | undefined {
    const markup = rows.markupAt(start);
    const stored = known.rows.get(markup);
    if (!stored) return undefined;
    const element = new XmlElement(ROW, stored.attributes, parent, parent.source, start, parent.namespaces);
    element.end = start + markup.length;
    sheet.rows.push({ element, stored });
    return element.end;
  }

  #skipCell(row: XmlElement, { known, cells }: RowHolder, start: number): number | undefined {
    const stored = known.cells.get(cells.markupAt(start));
    if (!stored) return undefined;
    this.#skipped[row.children.length] = stored;
    row.append(new XmlElement(CELL, NO_ATTRIBUTES, row, row.source, start, row.namespaces));
    return start + stored.markup.length;
  }

  #addRow(element: XmlElement, { sheet, known }: RowHolder): void {
    const { namespaces } = sheet.table;
    const cells: StoredCell[] = [];
    const unusual: XmlElement[] = [];
    element.children.forEach((child, index) => {
      if (typeof child === "string") return;
      const skipped = this.#skipped[index];
      const cell = skipped ?? readCell(child, this.meaning);
      cells.push(cell);
      if (skipped) return;
      if (!cell.isBare || child.namespaces !== namespaces || (cell.extras && hasTies(child)))
        unusual.push(child);
      // A formula's references make it one of a kind.
      else if (!cell.formula) known.cells.set(cell.markup, cell);
    });
    this.#skipped = [];
    const stored = { attributes: element.attributes, cells };
    if (element.namespaces === namespaces && !hasTies(element) && !unusual.some(isTiedCell)) {
      if (!unusual.some(namesStyles)) known.rows.set(element.markup, stored);
      element.children = NO_CHILDREN;
    }
    sheet.rows.push({ element, stored });
  }

  #holderOf(row: XmlElement, element: XmlElement, sheet: ScannedSheet): RowHolder {
    const { name } = tagsOf(row);
    const { namespaces, source } = element;
    const known = cached(this.#knownByScope, namespaces, () =>
      cached(this.known, [...namespaces].sort().join(), () => ({ rows: new Map(), cells: new Map() })),
    );
    const finderOf = (spelledName: string): EndFinder => new EndFinder(source.text, spelledName);
    return { element, sheet, known, rows: finderOf(name), cells: finderOf(name.replace(/row$/, "cell")) };
  }
}

function hasTies({ attributes }: XmlElement): boolean {
  return Object.keys(attributes).some((name) => TIES.test(name));
}

function isTiedCell(cell: XmlElement): boolean {
  const { namespaces } = cell.parent ?? cell;
  return (
    cell.elements().some((child) => !isParagraph(child) && child.name !== ANNOTATION) ||
    [cell, ...cell.descendants()].some(
      (element) => element.name.startsWith("draw:") || element.namespaces !== namespaces || hasTies(element),
    )
  );
}

/** What is inside such a cell depends on the automatic styles and the parts of its document. */
function namesStyles(cell: XmlElement): boolean {
  const isReference = ([name, value]: [string, string]): boolean =>
    name.endsWith("-name") || (name === "xlink:href" && !/^(\w+:|#)/.test(value));
  return cell.descendants().some(({ attributes }) => Object.entries(attributes).some(isReference));
}
