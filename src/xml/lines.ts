import { MAX_DEPTH } from "./builder.ts";
import { decodeXml } from "./encoding.ts";
import type { XmlListener } from "./listener.ts";
import type { StartTag } from "./scope.ts";
import { readStreaming } from "./streaming-reader.ts";
import { startTagAt, withSortedAttributes } from "./tags.ts";

const INDENTS = Array.from({ length: 64 }, (_, depth) => "  ".repeat(depth));
/** In ODF and XHTML, even a line break between two children of these is content. */
const HOLDS_PROSE = /^([\w.-]+:)?(p|h[1-6]?|li|t[dh]|d[dt]|pre|span|a|em|strong|b|i)$/;
const PROSE_NAMESPACE = /w3\.org\/1999\/xhtml|opendocument:xmlns:text|<html/;

export interface LineOptions {
  readonly indent: boolean;
  /** The order of attributes means nothing in XML, and QGIS shuffles it on every save. */
  readonly sortsAttributes?: boolean;
  /** Elements whose start tag matches are left out. */
  readonly omit?: RegExp;
}

interface OpenElement {
  readonly startTag: string;
  readonly contentStart: number;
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
    const source = decodeXml("", data);
    const text = source.text.replaceAll("\r\n", "\n");
    const layout = new Layout(text, options);
    readStreaming({ ...source, text }, layout);
    return layout.finish();
  } catch {
    return undefined;
  }
}

class Layout implements XmlListener {
  readonly #lines: string[] = [];
  readonly #open: OpenElement[] = [];
  readonly #mayHoldProse: boolean;
  #laidOutTo = 0;

  constructor(
    private readonly markup: string,
    private readonly options: LineOptions,
  ) {
    this.#mayHoldProse = PROSE_NAMESPACE.test(markup);
  }

  open({ spelledName, attributes }: StartTag, start: number): void {
    if (this.#open.length >= MAX_DEPTH) throw new RangeError("too deep to lay out");
    const tag = startTagAt(this.markup, start).markup;
    this.#passTag(start, start + tag.length);
    const startTag = this.options.sortsAttributes ? withSortedAttributes(tag) : tag;
    this.#add(startTag);
    this.#open.push({
      startTag,
      contentStart: start + tag.length,
      firstLine: this.#lines.length - 1,
      keepsSpace:
        attributes["xml:space"] === "preserve" || (this.#mayHoldProse && HOLDS_PROSE.test(spelledName)),
      isOmitted: this.options.omit?.test(tag) ?? false,
      hasText: false,
      lostChild: false,
    });
  }

  text(content: string): void {
    const element = this.#open.at(-1);
    if (!element || element.hasText) return;
    const isIndentation = content.includes("\n") && !/[^ \t\n]/.test(content);
    element.hasText = !isIndentation || element.keepsSpace;
  }

  close(end: number): void {
    const tagStart = this.markup.lastIndexOf("<", end - 1);
    this.#passTag(tagStart, end);
    const element = this.#open.pop();
    if (!element) return;
    const parent = this.#open.at(-1);
    if (parent && element.isOmitted) parent.lostChild = true;
    const staysWhole =
      element.hasText || (this.#lines.length === element.firstLine + 1 && !element.lostChild);
    if (staysWhole || element.isOmitted) this.#lines.length = element.firstLine;
    if (element.isOmitted) return;
    const rest = this.markup.slice(staysWhole ? element.contentStart : tagStart, end);
    this.#add(staysWhole ? element.startTag + rest : rest);
  }

  finish(): string[] {
    this.#passTag(this.markup.length, this.markup.length);
    return this.#lines;
  }

  /** Adds the comments and declarations that lie before a tag. */
  #passTag(start: number, end: number): void {
    const between = this.markup.slice(this.#laidOutTo, start).trim();
    if (between) this.#add(between);
    this.#laidOutTo = end;
  }

  #add(line: string): void {
    const depth = this.options.indent ? Math.min(this.#open.length, INDENTS.length - 1) : 0;
    this.#lines.push(INDENTS[depth] + line);
  }
}
