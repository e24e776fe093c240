// The one pass over a sheet's XML, which hands on each row as the file spells it. The way in is `scanSheet`.
import type { Package } from "../../flow/package.ts";
import { columnNumber } from "../../sheet/address.ts";
import { cached } from "../../support/collections.ts";
import type { Consumer } from "../../xml/builder.ts";
import { decodeText } from "../../xml/escape.ts";
import { tagsOf } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { plainPatterns } from "./plain-markup.ts";

export type StoredAttributes = Readonly<Record<string, string>>;

export interface StoredFormula {
  readonly attributes: StoredAttributes;
  readonly text: string;
}

/** A cell as the file has it, with its indexes into the styles and strings. */
export interface StoredCell {
  readonly row: number;
  readonly column: number;
  readonly markup: string;
  readonly style: string | undefined;
  readonly type: string | undefined;
  readonly formula: StoredFormula | undefined;
  /** The text of `v`, or of a plain inline string. */
  readonly value: string | undefined;
  /** Undefined in a plain row, where the fields above say all. */
  readonly element: XmlElement | undefined;
}

export interface StoredRow {
  readonly number: number;
  readonly attributes: StoredAttributes;
  readonly cells: readonly StoredCell[];
  /** What stands between it and the row before, such as indentation. */
  readonly lead: string;
  readonly markup: string;
  readonly offset: number;
  /** Undefined if the row is plain. */
  readonly element: XmlElement | undefined;
}

export interface RowListener {
  read(row: StoredRow): void;
  /** Another version's row of this number. It is passed on again, with its own offset, if the markup is the same. */
  known?(number: number): StoredRow | undefined;
  /** Sees all but the rows. */
  readonly consume?: Consumer | undefined;
}

export interface ScannedSheet {
  /** Without the rows. */
  readonly root: XmlElement;
  /** What `sheetData` holds after its last row. */
  readonly trail: string;
}

/** Reads a sheet once, and builds elements only for the rows that are not plain. */
export function scanSheet(pack: Package, part: string, listener: RowListener): ScannedSheet {
  const scanner = new RowScanner(listener);
  const root = pack.stream(
    part,
    (element) => {
      if (element.name === "row" && element.parent?.name === "sheetData") {
        scanner.readElement(element, element.parent);
        return true;
      }
      return !element.ancestor("sheetData") && (listener.consume?.(element) ?? false);
    },
    (parent, start) => (parent.name === "sheetData" ? scanner.readPlainRow(parent, start) : undefined),
  );
  const holder = root.child("sheetData");
  return { root, trail: holder ? scanner.textBefore(holder, tagsOf(holder).contentEnd) : "" };
}

class RowScanner {
  #number = 0;
  /** Of the last row. */
  #end: number | undefined;
  /** By their markup. Null for those that only an XML parser can judge. */
  readonly #attributes = new Map<string, StoredAttributes | null>();

  constructor(private readonly listener: RowListener) {}

  textBefore(holder: XmlElement, offset: number): string {
    return holder.source.text.slice(this.#end ?? tagsOf(holder).contentStart, offset);
  }

  readElement(element: XmlElement, holder: XmlElement): void {
    const { attributes, markup, start: offset } = element;
    // A position that is left out follows the one before.
    const number = Math.max(0, Math.trunc(Number(attributes.r))) || this.#number + 1;
    let column = 0;
    const cells = element.elements("c").map((cell): StoredCell => {
      const { r = "", s: style, t: type } = cell.attributes;
      column = columnNumber(r) || column + 1;
      const [formula, value] = [cell.child("f"), cell.child("v")?.text];
      return { row: number, column, markup: cell.markup, style, type, formula, value, element: cell };
    });
    const lead = this.textBefore(holder, offset);
    this.#pass({ number, attributes, cells, lead, markup, offset, element }, element.end);
  }

  /** Returns where the row ends, or undefined if it is not plain. */
  readPlainRow(holder: XmlElement, offset: number): number | undefined {
    const [patterns, { text }] = [plainPatterns(holder), holder.source];
    patterns.row.lastIndex = offset;
    const tag = patterns.row.exec(text);
    const attributes = tag && this.#attributesOf(tag[2] ?? "");
    if (!tag || !attributes) return undefined;
    const [number, lead] = [Number(tag[1]), this.textBefore(holder, offset)];
    const known = this.listener.known?.(number);
    if (known && !known.element && known.lead === lead) {
      const end = offset + known.markup.length;
      if (text.slice(offset, end) === known.markup) return this.#pass(known, end);
    }

    const cells: StoredCell[] = [];
    let end = patterns.row.lastIndex;
    if (!tag[3]) {
      end = this.#readPlainCells(text, end, patterns.cell, number, cells);
      if (!text.startsWith(patterns.rowEnd, end)) return undefined;
      end += patterns.rowEnd.length;
    }
    const markup = text.slice(offset, end);
    return this.#pass({ number, attributes, cells, lead, markup, offset, element: undefined }, end);
  }

  /** Adds to `cells`, and returns the offset after the last. */
  #readPlainCells(text: string, from: number, pattern: RegExp, row: number, cells: StoredCell[]): number {
    let position = from;
    pattern.lastIndex = from;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const {
        0: markup,
        1: letters = "",
        2: style,
        3: type,
        4: flags,
        5: formula = "",
        6: stored,
        7: inline,
      } = match;
      const attributes = flags === undefined ? undefined : this.#attributesOf(flags);
      if (attributes === null || attributes?.t === "array") break;
      if (inline !== undefined && type !== "inlineStr") break;
      const value = stored ?? inline;
      cells.push({
        row,
        column: columnNumber(letters),
        markup,
        style,
        type,
        formula: attributes && { attributes, text: decodeText(formula) },
        value: value && decodeText(value),
        element: undefined,
      });
      position += markup.length;
    }
    return position;
  }

  #attributesOf(markup: string): StoredAttributes | null {
    return cached(this.#attributes, markup, () => parseAttributes(markup));
  }

  #pass(row: StoredRow, end: number): number {
    this.#number = row.number;
    this.#end = end;
    this.listener.read(row);
    return end;
  }
}

function parseAttributes(markup: string): StoredAttributes | null {
  const attributes: Record<string, string> = {};
  for (const [, name = "", value = ""] of markup.matchAll(/ ([^=]+)="([^"]*)"/g)) {
    if (name === "r" || name.startsWith("xmlns") || Object.hasOwn(attributes, name)) return null;
    attributes[name] = value;
  }
  return attributes;
}
