// Shared strings (CT_Sst) and rich text (CT_Rst).
import type { Package } from "../../flow/package.ts";
import { cached } from "../../support/collections.ts";
import { digestIfAny } from "../../support/digest.ts";
import { decodeText } from "../../xml/escape.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Part } from "../../zip/archive.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { graphOf } from "../opc/relationships.ts";
import { textContent } from "../workbook/grid.ts";
import type { WorkbookMeaning } from "./meaning.ts";
import { plainPatterns } from "./plain-markup.ts";

export interface RichText {
  readonly text: string;
  /** Of its runs' formatting and its reading aids, or "". */
  readonly digest: string;
  /** As `GridCell.content`. All cells that use one string share it. */
  readonly content: string;
}

export function richText(text: string, digest = ""): RichText {
  return { text, digest, content: textContent(text, digest) };
}

/** The table of shared strings as the file has it. */
export interface StoredStrings {
  /** Without its items. Undefined if the workbook has no table. */
  readonly root: XmlElement | undefined;
  /** A plain one is its text, with Excel's escapes. */
  readonly items: readonly (string | XmlElement)[];
}

const tables = new WeakMap<Part, StoredStrings>();

export function storedStringsOf(pack: Package): StoredStrings {
  const [name] = graphOf(pack).targets(mainPartOf(pack), "sharedStrings");
  const part = name === undefined ? undefined : pack.part(name);
  return part?.data.length
    ? cached(tables, part, () => scanStrings(pack, part.name))
    : { root: undefined, items: [] };
}

function scanStrings(pack: Package, part: string): StoredStrings {
  const items: (string | XmlElement)[] = [];
  function consume(element: XmlElement): boolean {
    if (element.name === "si") items.push(element);
    return element.name === "si";
  }
  function readPlain(parent: XmlElement, start: number): number | undefined {
    if (parent.name !== "sst") return undefined;
    const pattern = plainPatterns(parent).sharedString;
    pattern.lastIndex = start;
    const match = pattern.exec(parent.source.text);
    if (!match) return undefined;
    items.push(decodeText(match[1] ?? ""));
    return pattern.lastIndex;
  }
  return { root: pack.stream(part, consume, readPlain), items };
}

export function readSharedStrings(meaning: WorkbookMeaning): RichText[] {
  const [part] = meaning.graph.targets(mainPartOf(meaning.pack), "sharedStrings");
  if (part !== undefined) meaning.covered.add(part);
  return storedStringsOf(meaning.pack).items.map((item) =>
    typeof item === "string" ? richText(unescapeText(item)) : readRichText(item, meaning),
  );
}

/** Reads a shared string, an inline string or a comment's text. */
export function readRichText(element: XmlElement, meaning: WorkbookMeaning): RichText {
  let [text, isPlain] = ["", true];
  for (const { content, format } of meaning.inlinesOf(element)) {
    if (typeof content === "string") text += content;
    if (format || typeof content !== "string") isPlain = false;
  }
  return richText(unescapeText(text), digestIfAny(isPlain ? "" : meaning.keyOf(element)));
}

/** ST_Xstring spells a character that XML cannot hold as `_x000D_`. */
export function unescapeText(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
}
