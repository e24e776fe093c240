import { SaxesParser } from "saxes";
import { MAX_DEPTH } from "./builder.ts";
import { decodeXml } from "./encoding.ts";

const INDENTS = Array.from({ length: 64 }, (_, depth) => "  ".repeat(depth));
/** In ODF and XHTML, even a line break between two children of these is content. */
const HOLDS_PROSE = /^([\w.-]+:)?(p|h[1-6]?|li|t[dh]|d[dt]|pre|span|a|em|strong|b|i)$/;
const PROSE_NAMESPACE = /w3\.org\/1999\/xhtml|opendocument:xmlns:text|<html/;

export interface LineOptions {
  readonly indent: boolean;
  /** Elements whose start tag matches are left out. */
  readonly omit?: RegExp;
}

interface OpenElement {
  readonly name: string;
  readonly start: number;
  readonly firstLine: number;
  readonly keepsSpace: boolean;
  readonly isOmitted: boolean;
  hasText: boolean;
  lostChild: boolean;
}

/**
 * Lays XML out one element a line, as the file spells it. An element that holds text stays whole, with any line
 * breaks in it. Only indentation is dropped. Undefined for XML that is malformed or nested too deeply.
 */
export function xmlLines(data: Buffer, options: LineOptions): string[] | undefined {
  try {
    return layOut(decodeXml("", data).text.replaceAll("\r\n", "\n"), options);
  } catch {
    return undefined;
  }
}

function layOut(text: string, { indent, omit }: LineOptions): string[] {
  const parser = new SaxesParser();
  const lines: string[] = [];
  const open: OpenElement[] = [];
  const mayHoldProse = PROSE_NAMESPACE.test(text);
  let done = 0;

  function add(line: string): void {
    lines.push(indent ? INDENTS[Math.min(open.length, INDENTS.length - 1)] + line : line);
  }

  /** Comments and declarations lie between tags. */
  function addUpTo(end: number): void {
    const between = end > done ? text.slice(done, end).trim() : "";
    if (between) add(between);
    done = parser.position;
  }

  function noteText(content: string): void {
    const element = open.at(-1);
    if (!element || element.hasText) return;
    const isIndentation = content.includes("\n") && !/[^ \t\n]/.test(content);
    element.hasText = !isIndentation || element.keepsSpace;
  }

  parser.on("text", noteText);
  parser.on("cdata", () => noteText(""));
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length >= MAX_DEPTH) throw new RangeError("too deep to lay out");
    const start = text.lastIndexOf("<", parser.position - 1);
    const tag = text.slice(start, parser.position);
    addUpTo(start);
    add(tag);
    const keepsSpace = attributes["xml:space"] === "preserve" || (mayHoldProse && HOLDS_PROSE.test(name));
    const isOmitted = omit?.test(tag) ?? false;
    open.push({
      name,
      start,
      firstLine: lines.length - 1,
      keepsSpace,
      isOmitted,
      hasText: false,
      lostChild: false,
    });
  });
  parser.on("closetag", () => {
    const tagStart = text.lastIndexOf("<", parser.position - 1);
    addUpTo(tagStart);
    const element = open.pop();
    if (!element) return;
    const parent = open.at(-1);
    if (parent && element.isOmitted) parent.lostChild = true;
    const staysWhole = element.hasText || (lines.length === element.firstLine + 1 && !element.lostChild);
    if (staysWhole || element.isOmitted) lines.length = element.firstLine;
    if (!element.isOmitted) add(text.slice(staysWhole ? element.start : tagStart, parser.position));
  });
  parser.write(text).close();
  addUpTo(text.length);
  return lines;
}
