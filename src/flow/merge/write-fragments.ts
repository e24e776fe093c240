import type { Side } from "../../align/three.ts";
import { tagsOf } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { inside } from "./carrier.ts";
import type { MergeProfile } from "./profile.ts";

/** A word or an object of the merged paragraph. */
export interface Fragment {
  /** Text, or the markup of an object. */
  readonly content: string | { readonly markup: string };
  readonly wrappers: readonly XmlElement[];
  readonly side: Side;
}

/** The markup of a paragraph's content, with neighbours sharing the wrappers that they have in common. */
export function writeFragments(
  fragments: readonly Fragment[],
  paragraph: XmlElement,
  profile: MergeProfile,
): string {
  const { meanings, carrier } = profile;
  let followsSpace = true;

  function write(run: readonly Fragment[], depth: number, holder: XmlElement): string {
    return groupsOf(run, depth)
      .map((group) => {
        const { wrappers, side } =
          group.find((fragment) => fragment.side === "ours") ?? (group[0] as Fragment);
        const wrapper = wrappers[depth];
        if (wrapper) return wrap(wrapper, side, write(group, depth + 1, wrapper));
        const content = group[0]?.content;
        if (typeof content === "object") return content.markup;
        const text = group.map((fragment) => fragment.content).join("");
        const markup = profile.writeText(text, holder, followsSpace);
        followsSpace = text.endsWith(" ");
        return markup;
      })
      .join("");
  }

  function groupsOf(run: readonly Fragment[], depth: number): Fragment[][] {
    const groups: Fragment[][] = [];
    for (const fragment of run) {
      const group = groups.at(-1);
      const last = group?.at(-1);
      if (group && last && belongTogether(last, fragment, depth)) group.push(fragment);
      else groups.push([fragment]);
    }
    return groups;
  }

  function belongTogether(left: Fragment, right: Fragment, depth: number): boolean {
    const [first, second] = [left.wrappers[depth], right.wrappers[depth]];
    const areText = typeof left.content === "string" && typeof right.content === "string";
    if (!first || !second) return first === second && areText;
    if (first === second) return true;
    const isSameKind =
      first.name === second.name &&
      meanings[left.side].shellOf(first) === meanings[right.side].shellOf(second);
    // Runs split anywhere, but two links or controls of one side are two.
    return (
      isSameKind && (meanings.ours.vocabulary.optional.has(first.name) ? areText : left.side !== right.side)
    );
  }

  function wrap(wrapper: XmlElement, side: Side, content: string): string {
    const { name, contentStart } = tagsOf(wrapper);
    const properties = wrapper
      .elements()
      .filter((child) => meanings[side].vocabulary.properties.has(child.name));
    const startTag =
      side === "ours"
        ? wrapper.source.text.slice(wrapper.start, contentStart)
        : carrier.carryStartTag(wrapper, inside(paragraph));
    const shell = properties.map((child) =>
      side === "ours" ? child.markup : carrier.carry(child, inside(paragraph)),
    );
    return `${startTag}${shell.join("")}${content}</${name}>`;
  }

  return write(fragments, 0, paragraph);
}
