import type { Chunk } from "../../align/merge-sequences.ts";
import { mapThree, otherSide, type Side, type Three } from "../../align/three.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Child } from "./child.ts";
import type { ElementMerger } from "./element-merger.ts";
import { ParagraphMerge } from "./paragraph-merge.ts";
import type { MergedChild } from "./place-children.ts";

/** How many chunks away an item's neighbours are looked for. */
const REACH = 20;

/** A new list item, in the format that the other side gave its two nearest neighbours. Undefined if there is none. */
export function formattedLikeNeighbours(
  tree: ElementMerger,
  side: Side,
  item: Child,
  chunks: readonly Chunk<Child>[],
  index: number,
): MergedChild | undefined {
  const { meanings } = tree.profile;
  if (!meanings[side].vocabulary.paragraphs.has(item.element.name) || item.role()?.kind !== "item")
    return undefined;
  const formatKey = meanings[side].formatKeyOf(item.element);
  function siblingsAmong(nearestFirst: readonly Chunk<Child>[]): Three<Child>[] {
    const kept = nearestFirst.flatMap((chunk) => (chunk.kind === "kept" ? chunk.item : []));
    const end = kept.findIndex(({ base }) => base.role()?.kind !== "item");
    return kept
      .slice(0, end < 0 ? undefined : end)
      .filter(({ base }) => meanings.base.formatKeyOf(base.element) === formatKey);
  }
  const before = siblingsAmong(chunks.slice(Math.max(index - REACH, 0), index).reverse());
  const after = siblingsAmong(chunks.slice(index + 1, index + REACH));
  const [first, second] = before[0] && after[0] ? [before[0], after[0]] : [...before, ...after];
  const other = otherSide(side);
  if (!first || !second || [first, second].some((sibling) => sibling[other].key === sibling.base.key))
    return undefined;
  const siblings = mapThree(first, ({ element }, version): XmlElement[] => [
    element,
    second[version].element,
  ]);
  const markup = new ParagraphMerge(tree, siblings).formatAlike(side, item.element);
  return markup === undefined ? undefined : { [side]: item.element, markup };
}
