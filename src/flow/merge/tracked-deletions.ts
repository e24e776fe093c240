// Text that a side deleted with Track Changes on. It is still in the file, so an edit to it would merge and be lost.
import type { Alignment } from "../../align/merge-sequences.ts";
import { hunksOf } from "../../align/sequence.ts";
import { otherSide, SIDES, type Side, type Three } from "../../align/three.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Inline, Meaning } from "../meaning.ts";
import type { Vocabulary } from "../vocabulary.ts";
import { type Child, isHeading } from "./child.ts";
import type { Token } from "./tokens.ts";

/** Whether an inline is still in the file, but marked as deleted. */
export function isDeleted({ wrappers }: Inline, { deletions }: Vocabulary): boolean {
  return wrappers.some(({ name }) => deletions.has(name));
}

/** Whether anything is left to see once the tracked changes are accepted. */
export function hasLiveText(tokens: readonly Token[], vocabulary: Vocabulary): boolean {
  return tokens.some((token) => isLive(token, vocabulary));
}

/** Whether one side marked all of a paragraph as deleted, while the other wrote in it. */
export function isEditedInDeletion(tokens: Three<readonly Token[]>, vocabulary: Vocabulary): boolean {
  const textOf = (list: readonly Token[]): string[] =>
    list.filter((token) => isLive(token, vocabulary)).map(({ content }) => content);
  return SIDES.some((side) => {
    const isMarked = tokens[side].some(({ inlines }) =>
      inlines.some((inline) => isDeleted(inline, vocabulary)),
    );
    if (!isMarked || hasLiveText(tokens[side], vocabulary)) return false;
    const [before, after] = [textOf(tokens.base), textOf(tokens[otherSide(side)])];
    return before.length > 0 && after.length > 0 && before.join("") !== after.join("");
  });
}

function isLive({ inlines, object }: Token, vocabulary: Vocabulary): boolean {
  return (
    !vocabulary.anchors.has(object?.name ?? "") && inlines.some((inline) => !isDeleted(inline, vocabulary))
  );
}

/** Whether a block has text, and all of it is marked as deleted. */
export function isStruckOut(block: XmlElement, meaning: Meaning): boolean {
  const { vocabulary } = meaning;
  if (vocabulary.deletions.size === 0) return false;
  const paragraphs = vocabulary.paragraphs.has(block.name)
    ? [block]
    : block.descendantsNamed([...vocabulary.paragraphs]);
  const texts = paragraphs
    .flatMap((paragraph) => meaning.inlinesOf(paragraph))
    .filter(({ content }) => typeof content === "string");
  return texts.length > 0 && texts.every((inline) => isDeleted(inline, vocabulary));
}

/** The blocks that a side added within a passage, or at the end of a section, that the other marked as deleted. */
export function addedToStruckOut(
  { items, matches }: Pick<Alignment<Child>, "items" | "matches">,
  side: Side,
  meanings: Three<Meaning>,
): Child[] {
  const other = otherSide(side);
  const isGone = (index: number): boolean => {
    const [before, after] = [items.base[index], items[other][matches[other][index] ?? -1]];
    if (!before || !after || before.key === after.key) return false;
    const own = items[side][matches[side][index] ?? -1];
    return (
      isStruckOut(after.element, meanings[other]) &&
      own !== undefined &&
      !isStruckOut(own.element, meanings[side])
    );
  };
  return hunksOf(matches[side], items[side].length).flatMap(
    ({ beforeStart, beforeEnd, afterStart, afterEnd }) => {
      if (afterStart === afterEnd || !isGone(beforeStart - 1)) return [];
      const added = items[side].slice(afterStart, afterEnd).filter((block) => block.text().trim());
      if (isGone(beforeEnd)) return added;
      let first = beforeStart - 1;
      while (!isHeading(items.base[first]) && isGone(first - 1)) first--;
      const isSection = isHeading(items.base[first]) && first < beforeStart - 1;
      return isSection && !isHeading(added[0]) ? added : [];
    },
  );
}
