import { decodeAttribute, decodeText, FORBIDDEN_CHARACTER, normaliseLineEnds } from "./escape.ts";
import type { XmlListener } from "./listener.ts";
import { Scope, type StartTag } from "./scope.ts";
import type { XmlSource } from "./tree.ts";

// The productions of XML 1.0, fifth edition.
const NAME_START = String.raw`:A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\udb7f\udc00-\udfff\uf900-\ufdcf\ufdf0-\ufffd`;
const NAME = String.raw`[${NAME_START}][${NAME_START}\d.\xb7\u0300-\u036f\u203f\u2040-]*`;
const SPACE = String.raw`[ \t\r\n]`;

const TAG_NAME = sticky(`<${NAME}`);
const ATTRIBUTE = sticky(`${SPACE}+(${NAME})${SPACE}*=${SPACE}*(?:"([^<"]*)"|'([^<']*)')`);
const TAG_END = sticky(`${SPACE}*/?>`);
const SPACES = sticky(`${SPACE}*`);
const DECLARATION = sticky(String.raw`<\?xml${SPACE}+version${SPACE}*=[^<>?]*\?>`);
const INSTRUCTION_START = sticky(String.raw`<\?(?![xX][mM][lL](?:${SPACE}|\?))${NAME}(?=${SPACE}|\?>)`);
const DOCTYPE = sticky(String.raw`<!DOCTYPE(?:[^"'[>]|"[^"]*"|'[^']*'){1,1000}(?:\[[^\]]*\]${SPACE}*)?>`);
const CDATA_START = "<![CDATA[";

const [SLASH, EXCLAMATION_MARK, QUESTION_MARK, CLOSING_BRACKET] = Buffer.from("/!?>");

const DEAF: XmlListener = { open() {}, text() {}, close() {} };

/**
 * Reports the XML as it reads, or with no listener only checks it. Most runs of zipdoc end before V8 has optimised a
 * loop over characters, so this leaves the search for each token to native code, and reads a repeated tag only once.
 */
export function readStreaming(
  { text, prefixOf }: XmlSource,
  listener = DEAF,
  scope = new Scope(prefixOf),
): void {
  new Scanner(text, listener).readDocument(scope);
}

class Scanner {
  #position = 0;
  readonly #openTags: StartTag[] = [];

  constructor(
    private readonly text: string,
    private readonly listener: XmlListener,
  ) {}

  readDocument(scope: Scope): void {
    const forbidden = this.text.search(FORBIDDEN_CHARACTER);
    if (forbidden !== -1) throw this.#fault("a character that XML forbids", forbidden);
    if (this.text.startsWith("\ufeff")) this.#position++;
    this.#accept(DECLARATION);
    this.#skipRemarks();
    if (this.#accept(DOCTYPE)) this.#skipRemarks();
    this.#startTag(scope);
    for (let parent = this.#openTags.at(-1); parent; parent = this.#openTags.at(-1)) this.#readNext(parent);
    this.#skipRemarks();
    if (this.#position < this.text.length) throw this.#fault("content after the root element");
  }

  /** Reads the text up to the next piece of markup, and then that. */
  #readNext(parent: StartTag): void {
    const start = this.text.indexOf("<", this.#position);
    if (start === -1) throw this.#fault(`${parent.spelledName} is not closed`, this.text.length);
    if (start > this.#position) this.listener.text(decodeText(this.text.slice(this.#position, start)));
    this.#position = start;

    const mark = this.text.charCodeAt(start + 1);
    if (mark === SLASH) this.#endTag(parent);
    else if (mark !== EXCLAMATION_MARK && mark !== QUESTION_MARK) this.#child(parent);
    else if (!this.#skipRemark()) this.#cdata();
  }

  #child({ scope }: StartTag): void {
    const end = this.listener.skip?.(this.#position);
    if (end === undefined) this.#startTag(scope);
    else this.#position = end;
  }

  #startTag(scope: Scope): void {
    const start = this.#position;
    const markup = this.text.slice(start, this.text.indexOf(">", start) + 1);
    let tag = scope.recall(markup);
    if (tag) {
      this.#position += markup.length;
    } else {
      tag = this.#freshStartTag(scope);
      // With a > in a value, the markup is only the tag's first part.
      if (this.#position === start + markup.length) scope.remember(markup, tag);
    }
    this.listener.open(tag, start);
    if (this.text.charCodeAt(this.#position - 2) === SLASH) this.listener.close(this.#position);
    else this.#openTags.push(tag);
  }

  #freshStartTag(scope: Scope): StartTag {
    const start = this.#position;
    if (!this.#accept(TAG_NAME)) throw this.#fault("a tag was expected");
    const name = this.text.slice(start + 1, this.#position);
    const attributes: Record<string, string> = {};
    while (!this.#accept(TAG_END)) {
      ATTRIBUTE.lastIndex = this.#position;
      const match = ATTRIBUTE.exec(this.text);
      const attribute = match?.[1];
      if (!attribute) throw this.#fault(`a malformed attribute of ${name}`);
      if (Object.hasOwn(attributes, attribute)) throw this.#fault(`the attribute ${attribute} is repeated`);
      attributes[attribute] = decodeAttribute(match[2] ?? match[3] ?? "");
      this.#position = ATTRIBUTE.lastIndex;
    }
    return scope.resolve(name, attributes);
  }

  #endTag({ spelledName }: StartTag): void {
    const start = this.#position;
    const isNamed = this.text.startsWith(spelledName, start + 2);
    this.#position += 2 + spelledName.length;
    if (this.text.charCodeAt(this.#position) !== CLOSING_BRACKET) this.#accept(SPACES);
    if (!isNamed || this.text.charCodeAt(this.#position) !== CLOSING_BRACKET)
      throw this.#fault(`${spelledName} is not closed`, start);
    this.#openTags.pop();
    this.listener.close(++this.#position);
  }

  #cdata(): void {
    if (!this.text.startsWith(CDATA_START, this.#position)) throw this.#fault("a tag was expected");
    this.#position += CDATA_START.length;
    this.listener.text(normaliseLineEnds(this.#readThrough("]]>")));
  }

  #skipRemarks(): void {
    do this.#accept(SPACES);
    while (this.#skipRemark());
  }

  /** Skips a comment or a processing instruction, if one is next. */
  #skipRemark(): boolean {
    if (this.#accept(INSTRUCTION_START)) {
      this.#readThrough("?>");
      return true;
    }
    if (!this.text.startsWith("<!--", this.#position)) return false;
    this.#position += "<!--".length;
    this.#readThrough("--");
    if (this.text[this.#position++] !== ">") throw this.#fault("two hyphens in a comment");
    return true;
  }

  /** Returns what comes before `end`. */
  #readThrough(end: string): string {
    const [start, index] = [this.#position, this.text.indexOf(end, this.#position)];
    if (index === -1) throw this.#fault(`${end} is missing`);
    this.#position = index + end.length;
    return this.text.slice(start, index);
  }

  #accept(token: RegExp): boolean {
    token.lastIndex = this.#position;
    if (!token.test(this.text)) return false;
    this.#position = token.lastIndex;
    return true;
  }

  #fault(what: string, position = this.#position): Error {
    const before = this.text.slice(0, position);
    const line = before.length - before.replaceAll("\n", "").length + 1;
    return new Error(`${line}:${position - before.lastIndexOf("\n")}: ${what}`);
  }
}

function sticky(pattern: string): RegExp {
  return new RegExp(pattern, "y");
}
