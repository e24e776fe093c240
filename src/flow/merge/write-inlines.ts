import type { Side } from "../../align/three.ts";
import { tagsOf } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { inside } from "./importer.ts";
import type { MergeProfile } from "./profile.ts";

/** A wrapper, and the side whose markup it is. */
export interface Wrapper {
  readonly element: XmlElement;
  readonly side: Side;
}

/** A word or an object of the merged paragraph. */
export interface MergedInline {
  /** Text, or the markup of an object. */
  readonly content: string | { readonly markup: string };
  readonly wrappers: readonly Wrapper[];
  /** Inlines that differ in this share no run, so that two formats in conflict split at the same places. */
  readonly clash?: string | undefined;
}

export function wrappersFrom(side: Side, elements: readonly XmlElement[]): Wrapper[] {
  return elements.map((element) => ({ element, side }));
}

export function areAlike(first: Wrapper, second: Wrapper, { meanings }: MergeProfile): boolean {
  return (
    first.element.name === second.element.name &&
    meanings[first.side].formatKeyOf(first.element) === meanings[second.side].formatKeyOf(second.element)
  );
}

/** The markup of a paragraph's content, with neighbours sharing the wrappers that they have in common. */
export function writeInlines(
  inlines: readonly MergedInline[],
  paragraph: XmlElement,
  profile: MergeProfile,
): string {
  const { meanings, importer } = profile;
  const { vocabulary } = meanings.ours;
  let followsSpace = true;

  function write(run: readonly MergedInline[], depth: number, holder: XmlElement): string {
    return groupsOf(run, depth)
      .map((group) => {
        const { wrappers } =
          group.find((inline) => inline.wrappers[depth]?.side === "ours") ?? (group[0] as MergedInline);
        const wrapper = wrappers[depth];
        if (wrapper) return wrap(wrapper, write(group, depth + 1, wrapper.element));
        const content = group[0]?.content;
        if (typeof content === "object") return content.markup;
        const text = group.map((inline) => inline.content).join("");
        const around = wrappers.map(({ element }) => element);
        const markup = profile.writeText(text, holder, followsSpace, around);
        followsSpace = text.endsWith(" ");
        return markup;
      })
      .join("");
  }

  function groupsOf(run: readonly MergedInline[], depth: number): MergedInline[][] {
    const groups: MergedInline[][] = [];
    for (const inline of run) {
      const group = groups.at(-1);
      const last = group?.at(-1);
      if (group && last && belongTogether(last, inline, depth)) group.push(inline);
      else groups.push([inline]);
    }
    return groups;
  }

  function belongTogether(left: MergedInline, right: MergedInline, depth: number): boolean {
    const [first, second] = [left.wrappers[depth], right.wrappers[depth]];
    const areText = typeof left.content === "string" && typeof right.content === "string";
    if (!first || !second) return first === second && areText;
    const isFormat = profile.formats?.isFormat(first.element) ?? vocabulary.optional.has(first.element.name);
    if (isFormat && left.clash !== right.clash) return false;
    if (first.element === second.element) return true;
    // Runs split anywhere, but two links or controls of one side are two.
    return (isFormat ? areText : first.side !== second.side) && areAlike(first, second, profile);
  }

  function wrap({ element: wrapper, side }: Wrapper, content: string): string {
    const { name, contentStart } = tagsOf(wrapper);
    const properties = wrapper
      .elements()
      .filter((child) => meanings[side].vocabulary.properties.has(child.name));
    const startTag =
      side === "ours"
        ? wrapper.source.text.slice(wrapper.start, contentStart)
        : importer.startTagOf(wrapper, inside(paragraph));
    const opening = properties.map((child) =>
      side === "ours" ? child.markup : importer.markupOf(child, inside(paragraph)),
    );
    return `${startTag.replace(/\/>$/, ">")}${opening.join("")}${content}</${name}>`;
  }

  return write(inlines, 0, paragraph);
}
