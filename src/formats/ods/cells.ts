// Reads one `table:table-cell`. The way in is `readCell`.
import { digestIfAny } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { commentNote, mergeMark, type SheetCell, valueOfText } from "../workbook/rows.ts";
import { toA1 } from "./formula.ts";
import type { SpreadsheetMeaning } from "./meaning.ts";
import {
  ANNOTATION,
  COLUMNS_REPEATED,
  COLUMNS_SPANNED,
  COVERED,
  FORMULA,
  isContent,
  ROWS_SPANNED,
  STYLE_NAME,
  VALUES,
} from "./names.ts";
import { typedValueOf } from "./values.ts";

/** Attributes that the outline's fields stand for. */
const SHOWN = new Set([
  ...VALUES,
  "office:value-type",
  STYLE_NAME,
  FORMULA,
  COLUMNS_REPEATED,
  ROWS_SPANNED,
  COLUMNS_SPANNED,
]);

export interface Size {
  readonly rows: number;
  readonly columns: number;
}

/** A cell's element, read. It says nothing of the cell's place, or of what its style's name stands for. */
export interface StoredCell extends Omit<SheetCell, "column" | "repeat"> {
  readonly markup: string;
  readonly count: number;
  readonly styleName: string | undefined;
  /** The stored value as the model spells it, even if a formula gave it. */
  readonly content: string;
  /** Whether it stores a value, if only an empty text. */
  readonly isFilled: boolean;
  /** Whether its children are all paragraphs with neither attributes nor markup in them. */
  readonly isBare: boolean;
  readonly isCovered: boolean;
  /** The cells that it is merged with, and those that its array formula fills. */
  readonly span: Size | undefined;
  readonly array: Size | undefined;
  /** The attributes that belong to its format besides the style and the span, such as its validation. */
  readonly extras: Readonly<Record<string, string>> | undefined;
  /** A key for its comments. */
  readonly comments: string;
}

export function countOf({ attributes }: XmlElement, attribute: string): number {
  const count = Number(attributes[attribute] ?? 1);
  return Number.isSafeInteger(count) && count > 1 ? count : 1;
}

/** All of a cell but the shapes anchored in it. */
export function readCell(element: XmlElement, meaning: SpreadsheetMeaning): StoredCell {
  const { attributes, children } = element;
  const isBare = children.every((child) => typeof child === "string" || isBareParagraph(child));
  const inside = isBare ? readBareChildren(element) : readChildren(element, meaning);
  const stored = storedValueOf(attributes);
  const text = inside.text || (stored ?? "");
  const type = attributes["office:value-type"];
  const formula = attributes[FORMULA];
  const span = sizeOf(element, ROWS_SPANNED, COLUMNS_SPANNED);
  const array = sizeOf(element, "table:number-matrix-rows-spanned", "table:number-matrix-columns-spanned");
  const merged = span && mergeMark(span.rows, span.columns);
  const mark = array ? `array ${array.rows}×${array.columns}${merged ? `; ${merged}` : ""}` : merged;
  const { key, extras } = readOtherAttributes(element, meaning);
  const typed = stored ?? text;
  const isFormatted = typed !== text;
  const quoted = (type ?? "string") === "string" ? valueOfText(text) : undefined;
  return {
    text,
    value: isFormatted ? stored : quoted,
    formula: formula && toA1(formula),
    note: inside.note,
    mark,
    digest: digestIfAny(inside.key + (mark ?? "") + inside.commentsKey + key + inside.othersKey),
    markup: element.markup,
    count: countOf(element, COLUMNS_REPEATED),
    styleName: attributes[STYLE_NAME],
    content: typedValueOf(attributes) ?? (inside.key ? `'${typed}\0${inside.key}` : typed && `'${typed}`),
    isFilled: type !== undefined || stored !== undefined || inside.hasParagraphs,
    isBare,
    isCovered: element.name === COVERED,
    span: merged ? span : undefined,
    array,
    extras,
    comments: inside.comments,
  };
}

function storedValueOf(attributes: XmlElement["attributes"]): string | undefined {
  for (const name of VALUES) if (attributes[name] !== undefined) return attributes[name];
  return undefined;
}

function sizeOf(cell: XmlElement, rows: string, columns: string): Size | undefined {
  if (!cell.attributes[rows] && !cell.attributes[columns]) return undefined;
  return { rows: countOf(cell, rows), columns: countOf(cell, columns) };
}

function readOtherAttributes(
  cell: XmlElement,
  meaning: SpreadsheetMeaning,
): Pick<StoredCell, "extras"> & { key: string } {
  const names = Object.keys(cell.attributes).filter((name) => !SHOWN.has(name));
  let key = "";
  let extras: Record<string, string> | undefined;
  for (const name of names.sort()) {
    const setting = meaning.attributeOf(cell, name);
    if (setting !== undefined) key += `${name}=${setting}`;
    if (!isContent(name)) extras = { ...extras, [name]: cell.attributes[name] ?? "" };
  }
  return { key, extras };
}

interface Children extends Pick<StoredCell, "text" | "note" | "comments"> {
  readonly hasParagraphs: boolean;
  /** For the formatting, links and fields in the text. */
  readonly key: string;
  readonly commentsKey: string;
  readonly othersKey: string;
}

function readBareChildren({ children }: XmlElement): Children {
  let text: string | undefined;
  for (const child of children)
    if (typeof child !== "string") text = text === undefined ? child.text : `${text}\n${child.text}`;
  return {
    text: text ?? "",
    note: undefined,
    comments: "",
    hasParagraphs: text !== undefined,
    key: "",
    commentsKey: "",
    othersKey: "",
  };
}

function readChildren(cell: XmlElement, meaning: SpreadsheetMeaning): Children {
  const { text, links, key } = readParagraphs(cell, meaning);
  const comments = cell.elements(ANNOTATION).map((comment) => readComment(comment, meaning));
  const notes = [...links.map((address) => `link to ${address}`), ...comments.map(({ note }) => note)];
  const others = cell
    .elements()
    .filter((child) => !isParagraph(child) && !isShape(child) && child.name !== ANNOTATION);
  return {
    text,
    note: notes.join("; ") || undefined,
    comments: comments
      .map((comment) => (comment.key ? `${comment.note}\0${comment.key}` : comment.note))
      .join("; "),
    hasParagraphs: cell.elements().some(isParagraph),
    key,
    commentsKey: comments.map((comment) => comment.key).join(""),
    othersKey: others.map((child) => meaning.keyOf(child)).join(""),
  };
}

function isEmpty(attributes: XmlElement["attributes"]): boolean {
  return Object.keys(attributes).length === 0;
}

/** Without the space between the children. */
export function childMarkupOf(element: XmlElement): string {
  return element
    .elements()
    .map(({ markup }) => markup)
    .join("");
}

export function isShape({ name }: XmlElement): boolean {
  return name.startsWith("draw:");
}

export function isParagraph({ name }: XmlElement): boolean {
  return name === "text:p" || name === "text:h" || name === "text:list";
}

/** Nearly every cell has only such paragraphs, and they are quick to read. */
function isBareParagraph({ name, attributes, children }: XmlElement): boolean {
  return name === "text:p" && children.every((child) => typeof child === "string") && isEmpty(attributes);
}

/** Its box is left out, since that moves with the rows. */
function readComment(comment: XmlElement, meaning: SpreadsheetMeaning): { note: string; key: string } {
  const { text, key } = readParagraphs(comment, meaning);
  const author = comment.child("dc:creator")?.text;
  const isOpen = comment.attributes["office:display"] === "true";
  return { note: commentNote(author, text), key: isOpen ? `open ${key}` : key };
}

/** `key` is "" unless there is formatting or a field. */
function readParagraphs(
  parent: XmlElement,
  meaning: SpreadsheetMeaning,
): { text: string; links: string[]; key: string } {
  const children = parent.elements().filter(isParagraph);
  if (children.every(isBareParagraph))
    return { text: children.map(({ text }) => text).join("\n"), links: [], key: "" };
  const paragraphs = children.flatMap((child) =>
    child.name === "text:list" ? child.descendants("text:p") : child,
  );
  const links = new Set<string>();
  let isPlain = children.every((child) => child.name === "text:p" && !meaning.formatKeyOf(child));
  const lines = paragraphs.map((paragraph) => {
    let line = "";
    for (const { content, wrappers, format } of meaning.inlinesOf(paragraph)) {
      if (typeof content === "string") line += content;
      else line += content.name === "text:line-break" ? "\n" : content.text;
      if (format || typeof content !== "string") isPlain = false;
      for (const { attributes } of wrappers)
        if (attributes["xlink:href"]) links.add(attributes["xlink:href"]);
    }
    return line;
  });
  const key = isPlain ? "" : children.map((child) => meaning.keyOf(child)).join("");
  return { text: lines.join("\n"), links: [...links], key };
}
