import type { Item } from "../../../flow/match-blocks.ts";
import { PARAGRAPH } from "../../../flow/match-blocks.ts";
import type { Meaning } from "../../../flow/meaning.ts";
import type { Package } from "../../../flow/package.ts";
import { type Edit, insertion, newContent } from "../../../xml/edits.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { INDEX_BODY } from "../derived.ts";

export interface Paragraph extends Item {
  readonly element: XmlElement;
}

export function isParagraph({ name }: XmlElement): boolean {
  return name === "text:p" || name === "text:h";
}

/** The paragraphs of the running text, at any depth of lists, sections and tables, to be matched by their words. */
export function paragraphsOf(pack: Package, meaning: Meaning): Paragraph[] {
  function within(element: XmlElement): Paragraph[] {
    if (element.name === INDEX_BODY || element.name === "text:tracked-changes") return [];
    if (!isParagraph(element)) return element.elements().flatMap(within);
    const text = meaning
      .inlinesOf(element)
      .map(({ content }) => (typeof content === "string" ? content : ""))
      .join("");
    return [{ element, kind: PARAGRAPH, key: text, text: () => text }];
  }
  return within(pack.xml("content.xml"));
}

/** Puts markup before and after a paragraph's content. */
export function surrounding(paragraph: XmlElement, before: string, after: string): Edit[] {
  const { isSelfClosing, contentStart, contentEnd } = tagsOf(paragraph);
  if (isSelfClosing) return [newContent(paragraph, before + after)];
  return [insertion(contentStart, before), insertion(contentEnd, after)];
}
