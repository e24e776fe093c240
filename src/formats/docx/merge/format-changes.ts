// Word tracks a change of format by keeping the old properties in a `w:rPrChange` or `w:pPrChange` among the new.
import type { Sides } from "../../../align/three.ts";
import { newElement } from "../../../xml/edits.ts";
import { parseFragment } from "../../../xml/fragment.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";

type Attributes = Readonly<Record<string, string>>;

const REVISION = /^w:(ins|del|moveFrom|moveTo)$/;

/**
 * Two versions that differ only in the formats of runs and paragraphs, as theirs with tracked format changes that lead
 * back to ours. Undefined if they differ in more.
 */
export function asFormatChanges(
  markups: Sides<string>,
  context: XmlElement,
  attributes: Attributes,
): string | undefined {
  // A run or a paragraph has room for one such change.
  if (markups.ours === markups.theirs || /PrChange\b/.test(markups.ours + markups.theirs)) return undefined;

  function contentOf(ours: XmlElement, theirs: XmlElement, skipped?: string): string | undefined {
    const [old, current] = [without(ours, skipped), without(theirs, skipped)];
    if (old.length !== current.length) return undefined;
    const children = current.map((child, index) => changed(old[index] as XmlElement, child));
    return children.includes(undefined) ? undefined : children.join("");
  }

  function changed(ours: XmlElement, theirs: XmlElement): string | undefined {
    if (ours.markup === theirs.markup) return ours.markup;
    const { name } = theirs;
    const holder = name === "w:p" || name === "w:r" ? `${name}Pr` : undefined;
    const hasSameTag =
      name === ours.name && JSON.stringify(ours.attributes) === JSON.stringify(theirs.attributes);
    const areComparable = holder ? name === ours.name : hasSameTag && ours.text === theirs.text;
    if (!areComparable) return undefined;
    if (!holder && theirs.elements().length === 0) return ours.elements().length ? undefined : ours.markup;
    const change = name === "w:p" ? paragraphFormat : runFormat;
    const properties = holder ? change(ours.child(holder), theirs.child(holder)) : "";
    const content = contentOf(ours, theirs, holder);
    if (properties === undefined || content === undefined) return undefined;
    const tags = tagsOf(theirs);
    const startTag = theirs.source.text.slice(theirs.start, tags.contentStart).replace(/\/>$/, ">");
    return `${startTag}${properties}${content}</${tags.name}>`;
  }

  function runFormat(ours: XmlElement | undefined, theirs: XmlElement | undefined): string | undefined {
    const [old, current] = [ours?.elements() ?? [], theirs?.elements() ?? []];
    if (joined(old) === joined(current)) return ours?.markup ?? "";
    if ([...old, ...current].some(({ name }) => REVISION.test(name))) return undefined;
    return newElement(context, "w:rPr", {}, joined(current) + changeFrom("w:rPr", old));
  }

  function paragraphFormat(ours: XmlElement | undefined, theirs: XmlElement | undefined): string | undefined {
    const section = theirs?.child("w:sectPr")?.markup ?? "";
    const mark = runFormat(ours?.child("w:rPr"), theirs?.child("w:rPr"));
    if (mark === undefined || section !== (ours?.child("w:sectPr")?.markup ?? "")) return undefined;
    const [old, current] = [without(ours, "w:rPr", "w:sectPr"), without(theirs, "w:rPr", "w:sectPr")];
    const content =
      joined(current) + mark + section + (joined(old) === joined(current) ? "" : changeFrom("w:pPr", old));
    return content && newElement(context, "w:pPr", {}, content);
  }

  function changeFrom(holder: string, old: readonly XmlElement[]): string {
    return newElement(context, `${holder}Change`, attributes, newElement(context, holder, {}, joined(old)));
  }

  return contentOf(parseFragment(markups.ours, context), parseFragment(markups.theirs, context));
}

function without(element: XmlElement | undefined, ...names: (string | undefined)[]): XmlElement[] {
  return element?.elements().filter(({ name }) => !names.includes(name)) ?? [];
}

function joined(elements: readonly XmlElement[]): string {
  return elements.map(({ markup }) => markup).join("");
}
