// The one pass over content.xml that `show`, `diff` and `merge` share. The way in is `scanContent`. Rows are read as
// they end and leave the tree, and one whose markup was read before, in any version, is not parsed again.
import { cached } from "../../support/collections.ts";
import { tagsOf } from "../../xml/tags.ts";
import { XmlElement } from "../../xml/tree.ts";
import { isParagraph, readCell, type StoredCell } from "./cells.ts";
import { isSheet, type SpreadsheetMeaning } from "./meaning.ts";
import { ANNOTATION, COLUMN, CONTENT, ROW } from "./names.ts";

const GROUP = /^table:table-((header-)?(rows|columns)|(row|column)-group)$/;
/** Attributes that tie an element to the rest of its document, beyond naming a style. */
const TIES = /:id$|^office:name$/;

export interface StoredRow {
  readonly attributes: XmlElement["attributes"];
  readonly cells: readonly StoredCell[];
}

export interface ListedRow {
  /** It has its children only if the row is tied to the rest of the document, by a shape or an id. */
  readonly element: XmlElement;
  readonly stored: StoredRow;
}

export interface ScannedSheet {
  readonly table: XmlElement;
  readonly columns: XmlElement[];
  readonly rows: ListedRow[];
  /** Holding this keeps the rows known to later scans. */
  readonly known: KnownRows;
}

export interface ScannedContent {
  /** Without the sheets' rows. */
  readonly root: XmlElement;
  readonly sheets: readonly ScannedSheet[];
}

/** By the namespaces in scope, and then by markup. It has only rows that read the same in any document. */
type KnownRows = Map<string, Map<string, StoredRow>>;

/** The versions of a workbook are read one after another. They share rows for as long as one of them is in use. */
let recentRows: WeakRef<KnownRows> | undefined;

export function scanContent(meaning: SpreadsheetMeaning): ScannedContent {
  const known: KnownRows = recentRows?.deref() ?? new Map();
  recentRows = new WeakRef(known);
  const scanner = new RowScanner(meaning, known);
  const root = meaning.pack.stream(
    CONTENT,
    (element) => scanner.consume(element),
    (parent, start) => scanner.skip(parent, start),
  );
  return { root, sheets: sheetsIn(root).map((table) => scanner.sheetOf(table)) };
}

export function sheetsIn(root: XmlElement): XmlElement[] {
  return root.descendants("table:table").filter(isSheet);
}

export function isGridPart({ name }: XmlElement): boolean {
  return name === ROW || name === COLUMN || GROUP.test(name);
}

/** The groups and header blocks around a row or a column, outermost first. */
export function groupsOf({ parent }: XmlElement): XmlElement[] {
  return parent && GROUP.test(parent.name) ? [...groupsOf(parent), parent] : [];
}

/** A sheet or a group in which a row has been read, so that it is known how rows are spelled there. */
interface RowHolder {
  readonly element: XmlElement;
  readonly sheet: ScannedSheet;
  readonly rows: Map<string, StoredRow>;
  readonly startTag: string;
  readonly endTag: string;
}

class RowScanner {
  readonly #sheets = new Map<XmlElement, ScannedSheet>();
  readonly #rowsByScope = new Map<object, Map<string, StoredRow>>();
  #holder: RowHolder | undefined;
  /** The next end tag of a row. Remembering it spares a search from each of many empty rows. */
  #nextEnd = 0;

  constructor(
    private readonly meaning: SpreadsheetMeaning,
    private readonly known: KnownRows,
  ) {}

  sheetOf(table: XmlElement): ScannedSheet {
    return cached(this.#sheets, table, () => ({ table, columns: [], rows: [], known: this.known }));
  }

  consume(element: XmlElement): boolean {
    const { name, parent, attributes } = element;
    const table = name === ROW || name === COLUMN ? element.ancestor("table:table") : undefined;
    if (!table || !parent || !isSheet(table)) return false;
    const sheet = this.sheetOf(table);
    if (name === COLUMN) {
      sheet.columns.push(element);
      return false;
    }
    const elements = element.elements();
    const stored = { attributes, cells: elements.map((cell) => readCell(cell, this.meaning)) };
    const isSimple = (cell: XmlElement, index: number): boolean =>
      Boolean(stored.cells[index]?.isBare && !stored.cells[index].extras) &&
      cell.namespaces === parent.namespaces;
    const others = elements.filter((cell, index) => !isSimple(cell, index));
    const isTied = element.namespaces !== table.namespaces || hasTies(element) || others.some(isTiedCell);
    if (this.#holder?.element !== parent) this.#holder = this.#holderOf(element, parent, sheet);
    if (!isTied) {
      if (!others.some(namesStyles)) this.#holder.rows.set(element.markup, stored);
      element.children = [];
    }
    sheet.rows.push({ element, stored });
    return true;
  }

  skip(parent: XmlElement, start: number): number | undefined {
    const holder = this.#holder;
    const { source, namespaces } = parent;
    if (holder?.element !== parent || !source.text.startsWith(holder.startTag, start)) return undefined;
    if (this.#nextEnd <= start) {
      const found = source.text.indexOf(holder.endTag, start);
      this.#nextEnd = found < 0 ? source.text.length : found + holder.endTag.length;
    }
    // Known markup is one whole element, so a match proves that the row ends there.
    const stored = holder.rows.get(source.text.slice(start, this.#nextEnd));
    if (!stored) return undefined;
    const element = new XmlElement(ROW, stored.attributes, parent, source, start, namespaces);
    element.end = this.#nextEnd;
    holder.sheet.rows.push({ element, stored });
    return element.end;
  }

  #holderOf(row: XmlElement, element: XmlElement, sheet: ScannedSheet): RowHolder {
    const { name } = tagsOf(row);
    const rows = cached(this.#rowsByScope, element.namespaces, () =>
      cached(this.known, [...element.namespaces].sort().join(), () => new Map()),
    );
    return { element, sheet, rows, startTag: `<${name}`, endTag: `</${name}>` };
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
