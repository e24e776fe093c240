// git converts what the clean filter returns as it would any text, which a zip does not survive. See gitattributes(5).
import { type ByteSource, bufferSource, readAll } from "../support/bytes.ts";
import { startsLikeZip } from "../zip/sniff.ts";
import type { Attributes } from "./attributes.ts";

/** As far as git looks for a zero byte to tell binary from text. */
const SNIFFED_LENGTH = 8000;

export interface Conversion {
  /** The attributes that can turn it on. The first is its name. */
  readonly causes: readonly string[];
  readonly isOn: (attributes: Attributes) => boolean;
  readonly effect: string;
  /** The attribute that turns it off. */
  readonly cure: string;
  /** Whether it spares this content, on every platform. */
  readonly spares?: (content: ByteSource) => boolean;
  /** The bytes that git converts into this content. */
  readonly invert?: (content: ByteSource) => ByteSource;
}

export const CONVERSIONS: readonly Conversion[] = [
  {
    causes: ["working-tree-encoding"],
    isOn: (attributes) => !/^(unspecified|unset|utf-?8|)$/i.test(attributes["working-tree-encoding"]),
    effect: "re-encode the zip",
    cure: "!working-tree-encoding",
  },
  {
    causes: ["ident"],
    isOn: ({ ident }) => ident === "set",
    effect: "rewrite $Id$ inside the zip",
    cure: "-ident",
    spares: (content) => !["$Id$", "$Id:"].some((keyword) => readAll(content).includes(keyword)),
  },
  {
    causes: ["text", "eol", "crlf"],
    isOn: convertsLineEnds,
    effect: "alter line ends inside the zip",
    cure: "-text",
    invert: doubleCarriageReturns,
  },
];

/** A conversion that would damage this content on its way into git or out of it. */
export function harmfulConversion(attributes: Attributes, content: ByteSource): Conversion | undefined {
  return CONVERSIONS.find(({ isOn, spares }) => isOn(attributes) && isBinary(content) && !spares?.(content));
}

/** Names the attribute that turned the conversion on, and what that does. */
export function describeConversion({ causes, effect }: Conversion, attributes: Attributes): string {
  const values: Readonly<Record<string, string>> = attributes;
  const cause = causes.find((name) => values[name] !== "unspecified");
  return `an attribute line sets "${cause}", which makes git ${effect}`;
}

export function isBinary(content: ByteSource): boolean {
  return startsLikeZip(content) || content.read(0, SNIFFED_LENGTH).includes(0);
}

/** `crlf` is the old name of `text`. Under `auto` git spares a zip, as each holds a zero byte. */
function convertsLineEnds({ text, crlf, eol }: Attributes): boolean {
  const mode = [text, crlf].find((value) => /^(set|unset|input|auto)$/.test(value));
  return mode ? mode === "set" || mode === "input" : eol === "lf" || eol === "crlf";
}

/** git drops the one CR that stands right before an LF. */
function doubleCarriageReturns(content: ByteSource): ByteSource {
  const bytes = readAll(content);
  const pieces: Buffer[] = [];
  let start = 0;
  for (let end = bytes.indexOf("\r\n"); end >= 0; end = bytes.indexOf("\r\n", end + 1)) {
    pieces.push(bytes.subarray(start, end + 1));
    start = end;
  }
  return bufferSource(Buffer.concat([...pieces, bytes.subarray(start)]));
}
