import type { XmlElement } from "../../xml/tree.ts";
import { digestIfAny } from "../common/other-parts.ts";
import { commentNote, mergeMark, type SheetCell, valueOfText } from "../workbook/rows.ts";
import { toA1 } from "./formula.ts";
import type { SpreadsheetMeaning } from "./meaning.ts";

export const VALUES = ["value", "date-value", "time-value", "boolean-value", "string-value"].map(
  (name) => `office:${name}`,
);
/** Attributes that the fields of a cell stand for. */
const SHOWN = new Set([
  ...VALUES,
  "office:value-type",
  ...["style-name", "formula", "number-columns-repeated"].map((name) => `table:${name}`),
  ...["rows", "columns"].map((name) => `table:number-${name}-spanned`),
]);

export type CellContent = Omit<SheetCell, "column" | "repeat">;

export function countOf({ attributes }: XmlElement, name: string): number {
  const count = Number(attributes[`table:number-${name}`]);
  return Number.isSafeInteger(count) && count > 1 ? count : 1;
}

/** All of a cell but its place, its style and the shapes anchored in it. */
export function readCell(element: XmlElement, meaning: SpreadsheetMeaning): CellContent {
  const { attributes } = element;
  const stored = VALUES.map((name) => attributes[name]).find((value) => value !== undefined);
  const { text: shown, links, key } = readParagraphs(element, meaning);
  const text = shown || (stored ?? "");
  const isText = (attributes["office:value-type"] ?? "string") === "string";
  const formula = attributes["table:formula"];

  const comments = element.elements("office:annotation").map((comment) => readComment(comment, meaning));
  const notes = [...links.map((address) => `link to ${address}`), ...comments.map(({ note }) => note)];
  const mark = [
    attributes["table:number-matrix-rows-spanned"] &&
      `array ${countOf(element, "matrix-rows-spanned")}×${countOf(element, "matrix-columns-spanned")}`,
    mergeMark(countOf(element, "rows-spanned"), countOf(element, "columns-spanned")),
  ]
    .filter(Boolean)
    .join("; ");

  let rest = key + mark + comments.map((comment) => comment.key).join("");
  for (const name of Object.keys(attributes).sort()) {
    const setting = SHOWN.has(name) ? undefined : meaning.attributeOf(element, name);
    if (setting !== undefined) rest += `${name}=${setting}`;
  }
  for (const child of element.elements())
    if (!isParagraph(child) && !isShape(child) && child.name !== "office:annotation")
      rest += meaning.keyOf(child);
  return {
    text,
    value: stored !== undefined && stored !== text ? stored : isText ? valueOfText(text) : undefined,
    formula: formula && toA1(formula),
    note: notes.join("; ") || undefined,
    mark: mark || undefined,
    digest: digestIfAny(rest),
  };
}

export function isShape({ name }: XmlElement): boolean {
  return name.startsWith("draw:");
}

export function isParagraph({ name }: XmlElement): boolean {
  return name === "text:p" || name === "text:h" || name === "text:list";
}

/** Nearly every cell has only such paragraphs, and they are quick to read. */
function isBareParagraph({ name, attributes, children }: XmlElement): boolean {
  return (
    name === "text:p" &&
    Object.keys(attributes).length === 0 &&
    children.every((child) => typeof child === "string")
  );
}

/** Its box is left out, since that moves with the rows. */
export function readComment(comment: XmlElement, meaning: SpreadsheetMeaning): { note: string; key: string } {
  const { text, key } = readParagraphs(comment, meaning);
  const author = comment.child("dc:creator")?.text;
  const isOpen = comment.attributes["office:display"] === "true";
  return { note: commentNote(author, text), key: isOpen ? `open ${key}` : key };
}

/** `key` is "" unless there is formatting or a field. */
export function readParagraphs(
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
  let isPlain = children.every((child) => child.name === "text:p" && !meaning.shellOf(child));
  const lines = paragraphs.map((paragraph) => {
    let line = "";
    for (const { content, wrappers, format } of meaning.piecesOf(paragraph)) {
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
