import { escapeAttribute } from "./escape.ts";
import { spell, spelledAttributes, tagsOf } from "./tags.ts";
import type { XmlElement } from "./tree.ts";

/** Puts `text` in place of a range of a source. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/**
 * A range of `source` with the edits made. Insertions at one place keep their order, and an edit inside a range
 * that another edit replaces is dropped with it.
 */
export function applyEdits(source: string, edits: readonly Edit[], from = 0, to = source.length): string {
  const isInsertion = ({ start, end }: Edit): number => Number(start === end);
  const ordered = edits.toSorted(
    (a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end,
  );
  const pieces: string[] = [];
  let position = from;
  for (const { start, end, text } of ordered) {
    if (start < position) continue;
    pieces.push(source.slice(position, start), text);
    position = end;
  }
  pieces.push(source.slice(position, to));
  return pieces.join("");
}

/** An element's markup with the edits made. */
export function edited(element: XmlElement, edits: readonly Edit[]): string {
  return applyEdits(element.source.text, edits, element.start, element.end);
}

export function replacement({ start, end }: XmlElement, text: string): Edit {
  return { start, end, text };
}

export function removal(element: XmlElement): Edit {
  return replacement(element, "");
}

export function insertion(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

/** Adds markup after an element's last child. For `<a/>` it can be done only once. */
export function appending(element: XmlElement, markup: string): Edit {
  const { isSelfClosing, contentEnd } = tagsOf(element);
  return isSelfClosing ? newContent(element, markup) : insertion(contentEnd, markup);
}

/** Replaces all between an element's tags. */
export function newContent(element: XmlElement, markup: string): Edit {
  const { name, isSelfClosing, contentStart, contentEnd } = tagsOf(element);
  if (!isSelfClosing) return { start: contentStart, end: contentEnd, text: markup };
  return { start: element.end - "/>".length, end: element.end, text: markup ? `>${markup}</${name}>` : "/>" };
}

/** Sets attributes, and removes those whose value is undefined. */
export function attributeEdits(
  element: XmlElement,
  values: Readonly<Record<string, string | undefined>>,
): Edit[] {
  const present = spelledAttributes(element);
  const afterLast = present.at(-1)?.end ?? element.start + "<".length + tagsOf(element).name.length;
  return Object.entries(values).flatMap(([name, value]) => {
    if (value === element.attributes[name]) return [];
    const {
      start = afterLast,
      end = afterLast,
      spelledName,
    } = present.find((attribute) => attribute.name === name) ?? {};
    if (value === undefined) return { start, end, text: "" };
    return { start, end, text: ` ${spelledName ?? spell(element, name, true)}="${escapeAttribute(value)}"` };
  });
}

/** The markup of a new element, spelled for a place inside `context`. `content` is markup too. */
export function newElement(
  context: XmlElement,
  name: string,
  attributes: Readonly<Record<string, string | undefined>> = {},
  content = "",
): string {
  const tag = spell(context, name);
  const spelled = Object.entries(attributes).map(([attribute, value]) =>
    value === undefined ? "" : ` ${spell(context, attribute, true)}="${escapeAttribute(value)}"`,
  );
  return `<${tag}${spelled.join("")}${content ? `>${content}</${tag}>` : "/>"}`;
}
