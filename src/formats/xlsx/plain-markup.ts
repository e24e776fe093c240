import { cached } from "../../support/collections.ts";
import { tagsOf } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";

// "Plain" is how Excel, LibreOffice and the usual libraries spell nearly every row and string. Such markup is read by
// these patterns, which match only what is well-formed, and all other markup by the XML parser.

const ATTRIBUTES = String.raw`(?: [A-Za-z][\w:]*="[^"<&\t\r\n]*"){0,20}`;

/** All are sticky. */
export interface PlainPatterns {
  /** With its colon, or "". */
  readonly prefix: string;
  /** A start tag. Groups: its number, its other attributes, and a slash if it is empty. */
  readonly row: RegExp;
  readonly rowEnd: string;
  /** Groups: column, style, type, the formula's attributes, its text, the value, an inline string. */
  readonly cell: RegExp;
  /** Group: its text. */
  readonly sharedString: RegExp;
}

const byHolder = new WeakMap<XmlElement, PlainPatterns>();

/** For the children of `sheetData` or `sst`, which have the prefix of their parent. */
export function plainPatterns(holder: XmlElement): PlainPatterns {
  return cached(byHolder, holder, () => patternsFor(tagsOf(holder).name.slice(0, -holder.localName.length)));
}

function patternsFor(prefix: string): PlainPatterns {
  const ns = prefix.replaceAll(".", String.raw`\.`);
  const text = `<${ns}t(?: xml:space="preserve")?>([^<]*)</${ns}t>`;
  const formula = `<${ns}f(${ATTRIBUTES})(?:>([^<]*)</${ns}f>| ?/>)`;
  const value = `<${ns}v>([^<]*)</${ns}v>|<${ns}v ?/>|<${ns}is>${text}</${ns}is>`;
  const cellTag = String.raw`<${ns}c r="([A-Z]{1,3})\d+"(?: s="(\d+)")?(?: t="(\w+)")?`;
  return {
    prefix,
    row: new RegExp(String.raw`<${ns}row r="([1-9]\d*)"(${ATTRIBUTES}) ?(/?)>`, "y"),
    rowEnd: `</${prefix}row>`,
    cell: new RegExp(`${cellTag}(?:>(?:${formula})?(?:${value})?</${ns}c>| ?/>)`, "y"),
    sharedString: new RegExp(`<${ns}si>${text}</${ns}si>`, "y"),
  };
}
