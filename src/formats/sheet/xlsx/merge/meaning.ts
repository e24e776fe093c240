import type { XmlElement } from "../../../../xml/tree.ts";
import { WorkbookMeaning } from "../meaning.ts";
import { NUMBERED } from "../styles.ts";

/** What a program works out again from the cells, or from a shape's anchor. */
const DERIVED = /^(c:(num|str|multiLvlStr)Cache|a:off|a:ext)$/;

/** Leaves out the lists that are merged by other means, and the numbers that are put right afterwards. */
export class MergeMeaning extends WorkbookMeaning {
  /** Also leaves out what changes as a side effect of other edits, and so must never conflict. */
  isLenient = false;

  override isNoise(element: XmlElement): boolean {
    const { name, parent } = element;
    if (name === "authors" || (parent?.name === "styleSheet" && NUMBERED.has(name))) return true;
    const isDerived = DERIVED.test(name) && (name.startsWith("c:") || isTopShapeFrame(parent));
    return (this.isLenient && isDerived) || super.isNoise(element);
  }

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    if (name === "count" || name === "cacheId" || (name === "priority" && this.isLenient)) return undefined;
    if (name === "authorId") return authorsOf(element.root)[Number(value)];
    return super.resolve(element, name, value);
  }
}

export function authorsOf(comments: XmlElement): string[] {
  return (comments.child("authors")?.elements() ?? []).map(({ text }) => text);
}

function isTopShapeFrame(frame: XmlElement | undefined): boolean {
  return frame?.localName === "xfrm" && frame.parent?.parent?.parent?.name === "xdr:twoCellAnchor";
}
