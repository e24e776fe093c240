import { printable } from "../../support/text.ts";

/** HTML that is safe to emit. Plain strings are text, and `element` escapes them. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

export type Content = Markup | string | false | undefined | readonly Content[];
export type HtmlAttributes = Readonly<Record<string, string | number | boolean | undefined>>;

const VOID_ELEMENTS = new Set(["col", "img", "meta"]);

/** `selector` is a tag with its classes, as in "td.added.number". It must never come from a document. */
export function element(selector: string, content: Content = "", attributes: HtmlAttributes = {}): Markup {
  const [tag = "", ...classes] = selector.split(".").filter(Boolean);
  let start = classes.length ? `${tag} class="${classes.join(" ")}"` : tag;
  for (const [name, value] of Object.entries(attributes)) {
    if (value === true) start += ` ${name}`;
    else if (value !== undefined && value !== false) start += ` ${name}="${escapeText(String(value))}"`;
  }
  return new Markup(VOID_ELEMENTS.has(tag) ? `<${start}>` : `<${start}>${sourceOf(content)}</${tag}>`);
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (!content) return "";
  return typeof content === "string" ? escapeText(content) : content.map(sourceOf).join("");
}

function escapeText(text: string): string {
  return text
    .replace(/[^\n]+/g, printable)
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
