import type { Version } from "../../align/three.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { type Item, PARAGRAPH } from "../match-blocks.ts";
import type { BlockRole, MergeProfile } from "./profile.ts";

/** A child of the element being merged, as the matching of blocks sees it. */
export interface Child extends Item {
  readonly element: XmlElement;
  role(): BlockRole | undefined;
}

export function childOf(element: XmlElement, version: Version, profile: MergeProfile): Child {
  const meaning = profile.meanings[version];
  let text: string | undefined;
  return {
    element,
    kind: meaning.vocabulary.paragraphs.has(element.name) ? PARAGRAPH : element.name,
    key: meaning.keyOf(element),
    text() {
      text ??= meaning.textOf(element);
      return text;
    },
    role: () => profile.roleOf?.(element, version),
  };
}

export function isHeading(block: Child | undefined): boolean {
  return block?.role()?.kind === "heading";
}
