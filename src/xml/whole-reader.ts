import { XMLParser, XMLValidator } from "fast-xml-parser";
import { MAX_DEPTH } from "./builder.ts";
import { decodeAttribute, decodeText, FORBIDDEN_CHARACTER } from "./escape.ts";
import type { XmlListener } from "./listener.ts";
import { Scope } from "./scope.ts";
import { readStreaming } from "./streaming-reader.ts";
import { startTagAt } from "./tags.ts";
import type { XmlSource } from "./tree.ts";

const [TEXT, CDATA, ATTRIBUTES] = ["#text", "#cdata", ":@"];
const ATTRIBUTE_MARK = "@";
const OFFSETS = XMLParser.getMetaDataSymbol() as symbol;
const REFUSED_NAME = /<(__proto__|constructor|prototype)[\s/>]/;
const MALFORMED_DECLARATION = /^\ufeff?<\?xml\s(?!\s*version\s*=[^<>?]*\?>)/;

type ParsedNode = Record<string | symbol, unknown>;

// The defaults would trim spaces and turn "007" into 7.
const parser = new XMLParser({
  preserveOrder: true,
  captureMetaData: true,
  ignoreAttributes: false,
  attributeNamePrefix: ATTRIBUTE_MARK,
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  cdataPropName: CDATA,
  ignorePiTags: true,
  ignoreDeclaration: true,
  maxNestedTags: MAX_DEPTH + 1,
});

/** Reads with fast-xml-parser, after its validator, since the parser alone accepts malformed XML. */
export function readWhole(source: XmlSource, listener: XmlListener): void {
  const { text, prefixOf } = source;
  // The library refuses the first, which is well-formed, and accepts the others, which are not.
  if (REFUSED_NAME.test(text) || FORBIDDEN_CHARACTER.test(text) || MALFORMED_DECLARATION.test(text)) {
    readStreaming(source, listener);
    return;
  }
  const validity = XMLValidator.validate(text);
  if (validity !== true)
    throw new Error(`${validity.err.line}:${validity.err.col ?? 1}: ${validity.err.msg}`);
  const root = (parser.parse(text) as ParsedNode[]).find((node) => !(TEXT in node));
  if (!root || CDATA in root) return;
  visit(root, text, new Scope(prefixOf), listener);
  const afterRoot = text.slice(offsetsOf(root).endIndex).replace(/<!--.*?-->|<\?.*?\?>/gs, "");
  if (afterRoot.trim()) throw new Error("content after the root element");
}

function visit(node: ParsedNode, text: string, scope: Scope, listener: XmlListener): void {
  const key = Object.keys(node).find((name) => name !== ATTRIBUTES) ?? TEXT;
  if (key === TEXT) {
    listener.text(decodeText(String(node[TEXT])));
  } else if (key === CDATA) {
    for (const piece of node[CDATA] as ParsedNode[]) listener.text(String(piece[TEXT]));
  } else {
    const { startIndex, endIndex } = offsetsOf(node);
    // The parser renames some tags, such as `toString`, so the name comes from the source.
    const tag = scope.resolve(startTagAt(text, startIndex).name, attributesOf(node));
    listener.open(tag, startIndex);
    for (const child of node[key] as ParsedNode[]) visit(child, text, tag.scope, listener);
    listener.close(endIndex);
  }
}

function offsetsOf(node: ParsedNode): { startIndex: number; endIndex: number } {
  return node[OFFSETS] as { startIndex: number; endIndex: number };
}

function attributesOf(node: ParsedNode): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const [name, value] of Object.entries((node[ATTRIBUTES] ?? {}) as Record<string, string>)) {
    if (value.includes("<")) throw new Error("a < in an attribute");
    attributes[name.slice(ATTRIBUTE_MARK.length)] = decodeAttribute(value);
  }
  return attributes;
}
