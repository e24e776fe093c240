import type { Properties } from "../sheet/model.ts";
import type { XmlElement } from "../xml/tree.ts";
import type { Marks } from "./inline-text.ts";
import type { Meaning } from "./meaning.ts";
import type { Naming } from "./named-settings.ts";
import type { Block } from "./outline.ts";

/** How one vocabulary's flowing text reads. Whatever a profile says nothing about still counts in a digest. */
export interface FlowProfile {
  readonly meaning: Meaning;
  readonly naming: Naming;
  /** Undefined for a plain paragraph. */
  roleOf(paragraph: XmlElement): ParagraphRole | undefined;
  marksOf(wrapper: XmlElement): Marks;
  /** The formatting that a paragraph or a wrapper has of its own. */
  propertiesOf(element: XmlElement): Properties;
  /** The words that stand in the line for something that is not text, such as an equation. */
  inlineTextOf(element: XmlElement): string | undefined;
  /** How an element outside a paragraph's text is shown. Undefined to look inside it. */
  displayOf(element: XmlElement): Display | undefined;
  /** For a paragraph that the application writes by itself, the words for a change in it. */
  derivedAs?(paragraph: XmlElement): string | undefined;
  /** What a user calls the field that this element begins, and a key for its code. */
  fieldOf?(element: XmlElement): { name: string; code: string } | undefined;
}

export const CONTENTS_REFRESHED = "table of contents refreshed";
export const INDEX_REFRESHED = "index refreshed";
export const NUMBERS_REFRESHED = "page and reference numbers refreshed";

export interface ParagraphRole {
  readonly kind: "heading" | "item";
  readonly level: number;
  readonly bullet?: string;
}

/** "group" has no line, and passes its attributes on to its paragraphs. "opaque" counts only in a digest. */
export type Display = "row" | "cell" | "group" | "opaque" | Label;

/** A line of its own, with the element's paragraphs below it. */
export interface Label {
  readonly kind: Block["kind"];
  readonly text: string;
  readonly image?: Buffer;
  /** Content that lies elsewhere, such as a footnote's. */
  readonly content?: XmlElement;
  /** Whether the first paragraph goes on the label's own line. */
  readonly leads?: boolean;
  readonly isComment?: boolean;
  /** Set if the application works out `text`, as the words for its change. */
  readonly derived?: string | undefined;
}

/** Such as `[comment: Ann]`. */
export function tag(kind: string, detail?: string): string {
  return detail?.trim() ? `[${kind}: ${detail.trim().replace(/\s+/g, " ")}]` : `[${kind}]`;
}
