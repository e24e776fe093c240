import type { XmlElement } from "../../xml/tree.ts";
import { digestIfAny } from "../common/other-parts.ts";
import { mainPartOf } from "../opc/recognise.ts";
import type { WorkbookMeaning } from "./meaning.ts";

export interface RichText {
  readonly text: string;
  /** Of its runs' formatting and its reading aids, or "". */
  readonly digest: string;
}

export function readSharedStrings(meaning: WorkbookMeaning): RichText[] {
  const strings: RichText[] = [];
  const [part] = meaning.graph.targets(mainPartOf(meaning.pack), "sharedStrings");
  if (part === undefined) return strings;
  meaning.covered.add(part);
  if (!meaning.pack.part(part)?.data.length) return strings;
  meaning.pack.stream(part, (element) => {
    if (element.name === "si") strings.push(readRichText(element, meaning));
    return element.name === "si";
  });
  return strings;
}

/** Reads a shared string, an inline string or a comment's text. */
export function readRichText(element: XmlElement, meaning: WorkbookMeaning): RichText {
  let [text, isPlain] = ["", true];
  for (const { content, format } of meaning.piecesOf(element)) {
    if (typeof content === "string") text += content;
    if (format || typeof content !== "string") isPlain = false;
  }
  return { text: unescapeText(text), digest: digestIfAny(isPlain ? "" : meaning.keyOf(element)) };
}

/** Excel writes a character that XML cannot hold as `_x000D_`. */
export function unescapeText(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
}
