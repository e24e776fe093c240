import { XMLParser, XMLValidator } from "fast-xml-parser";
import { MAX_DEPTH, type TreeBuilder } from "./builder.ts";
import { decodeReferences } from "./escape.ts";
import { readStreaming } from "./streaming-reader.ts";

const [TEXT, CDATA, ATTRIBUTES] = ["#text", "#cdata", ":@"];
const ATTRIBUTE_MARK = "@";
const OFFSETS = XMLParser.getMetaDataSymbol() as symbol;
const TAG_NAME = /[^\s/>]+/y;
/** Names that the parser refuses, and characters that its validator should refuse. */
const MISJUDGED = /<(__proto__|constructor|prototype)[\s/>]|[^\t\n\r\x20-\ufffd]/;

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
export function readWhole(text: string, builder: TreeBuilder): void {
  if (MISJUDGED.test(text)) {
    readStreaming(text, builder);
    return;
  }
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw new Error(`${verdict.err.line}:${verdict.err.col}: ${verdict.err.msg}`);
  for (const node of parser.parse(text) as ParsedNode[]) {
    if (builder.root && !(TEXT in node)) throw new Error("more than one root element");
    visit(node, text, builder);
  }
  const afterRoot = text.slice(builder.root?.end).replace(/<!--.*?-->|<\?.*?\?>/gs, "");
  if (afterRoot.trim()) throw new Error("text outside the root element");
}

function visit(node: ParsedNode, text: string, builder: TreeBuilder): void {
  const key = Object.keys(node).find((name) => name !== ATTRIBUTES) ?? TEXT;
  if (key === TEXT) {
    builder.text(decodeReferences(String(node[TEXT])));
  } else if (key === CDATA) {
    for (const piece of node[CDATA] as ParsedNode[]) builder.text(String(piece[TEXT]));
  } else {
    const { startIndex, endIndex } = node[OFFSETS] as { startIndex: number; endIndex: number };
    // The parser renames some tags, such as `toString`, so the name comes from the source.
    TAG_NAME.lastIndex = startIndex + 1;
    builder.open(TAG_NAME.exec(text)?.[0] ?? key, attributesOf(node), startIndex);
    for (const child of node[key] as ParsedNode[]) visit(child, text, builder);
    builder.close(endIndex);
  }
}

function attributesOf(node: ParsedNode): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const [name, value] of Object.entries((node[ATTRIBUTES] ?? {}) as Record<string, string>)) {
    if (value.includes("<")) throw new Error("a < in an attribute");
    attributes[name.slice(ATTRIBUTE_MARK.length)] = decodeReferences(value.replace(/\r\n|[\t\n\r]/g, " "));
  }
  return attributes;
}
