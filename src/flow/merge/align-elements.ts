// Prepares the children of one element for `mergeSequences`: matches them, applies both sides' moves, and finds those
// that must not go in without a conflict.
import type { Alignment } from "../../align/merge-sequences.ts";
import { mergeMoves, reordered } from "../../align/reorder.ts";
import { hunksOf, keepInOrder } from "../../align/sequence.ts";
import { pairSimilar } from "../../align/similarity.ts";
import {
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Sides,
  type Three,
} from "../../align/three.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { matchCells, matchInOrder, matchWithMoves, PARAGRAPH } from "../match-blocks.ts";
import { areParagraphs, findSplitsAndJoins, matchFirstParts, type SplitOrJoin } from "../splits.ts";
import { type Child, childOf, isHeading } from "./child.ts";
import type { MergeProfile } from "./profile.ts";
import { addedToStruckOut } from "./tracked-deletions.ts";

/** Shorter texts recur by chance, so meeting one elsewhere does not prove a move. */
const SHORTEST_MOVE = 8;

interface Matched {
  readonly items: Three<readonly Child[]>;
  readonly matches: Sides<Int32Array>;
}

/** Decides a conflict that the result cannot show. `outcome` is given where either choice leaves the same. */
export type Decide = (near: XmlElement, values: Sides<string>, outcome?: string) => Side;

/** Aligns the children of one element, in an order that has both sides' moves. */
export function alignElements(
  children: Three<readonly XmlElement[]>,
  parent: XmlElement,
  profile: MergeProfile,
  decide: Decide,
): Alignment<Child> {
  const blocks = mapThree(children, (list, version) =>
    list.map((element) => childOf(element, version, profile)),
  );
  // The cells of a row are where their columns are.
  const isRow = profile.roleOf?.(parent, "ours")?.kind === "row";
  const isFlow = profile.roleOf !== undefined && !isRow;
  const match = isFlow ? matchWithMoves : isRow ? matchCells : matchInOrder;
  const found = mapSides((side) => match(blocks.base, blocks[side]));
  const spans = mapSides((side) =>
    isFlow ? findSplitsAndJoins(blocks.base, blocks[side], keepInOrder(found[side])) : [],
  );
  for (const side of SIDES) matchFirstParts(found[side], spans[side]);
  const nearOf = (index: number): XmlElement => children.ours[found.ours[index] ?? -1] ?? parent;
  const order = mergeMoves(
    found,
    (index) => decide(nearOf(index), { ours: "(moved)", theirs: "(moved elsewhere)" }),
    (index) => isHeading(blocks.base[index]),
  );
  const hasMoves = order.some((index, place) => index !== place);
  for (const side of hasMoves ? SIDES : []) {
    for (const { index, fault, outcome } of lostMoves(
      { items: blocks, matches: found },
      order,
      side,
      spans[otherSide(side)],
    )) {
      const moved = `(moved "${blocks.base[index]?.text()}")`;
      decide(
        nearOf(index),
        mapSides((teller) => (teller === side ? moved : fault)),
        outcome,
      );
    }
  }
  const matched = hasMoves
    ? reordered(blocks, found, order, (block) => block.role()?.kind === "row")
    : { items: blocks, matches: found };
  const { items, matches } = matched;
  return {
    items,
    keys: keysOf(matched, profile),
    matches,
    mustConflict: new Set([
      ...movedAndDeleted(matched),
      ...SIDES.flatMap((side) => addedToStruckOut(matched, side, profile.meanings)),
      ...SIDES.flatMap((side) => addedToDeletedSections(matched, side)),
    ]),
    splitOrJoined: isFlow ? splitAndEdited(matched) : undefined,
    canStandTogether,
  };
}

/** A block that one side only respelled counts as unchanged where the other deleted it. */
function keysOf({ items, matches }: Matched, profile: MergeProfile): Three<string[]> {
  const keys = mapThree(items, (list) => list.map(({ key }) => key));
  for (const side of SIDES) {
    items.base.forEach(({ element, key }, index) => {
      const match = matches[side][index] ?? -1;
      const kept = matches[otherSide(side)][index] === -1 ? items[side][match] : undefined;
      if (kept && kept.key !== key && profile.isRespelled?.(element, kept.element, side))
        keys[side][match] = key;
    });
  }
  return keys;
}

/** Rows and list items have no order that their authors could disagree on. Two similar ones may be meant as one. */
function canStandTogether(added: Sides<readonly Child[]>): boolean {
  const isEntry = (block: Child): boolean => ["row", "item"].includes(block.role()?.kind ?? "");
  const texts = mapSides((side) => added[side].map((block) => block.text()));
  const alone = mapSides((side) =>
    added[side].filter(({ key }) => !added[otherSide(side)].some((other) => other.key === key)),
  );
  return (
    SIDES.every((side) => added[side].every(isEntry)) &&
    !alone.ours.some((block) => texts.theirs.includes(block.text())) &&
    pairSimilar(
      alone.ours.map((block) => block.text()),
      alone.theirs.map((block) => block.text()),
    ).every((match, index) => match < 0 || firstWord(alone.ours[index]) !== firstWord(alone.theirs[match]))
  );
}

/** A side's moves that cannot have the effect that it meant. `joins` are the other side's. */
function lostMoves(
  { items, matches }: Matched,
  order: readonly number[],
  side: Side,
  joins: readonly SplitOrJoin[],
): { index: number; fault: string; outcome: string }[] {
  const other = matches[otherSide(side)];
  const inOrder = keepInOrder(matches[side]);
  const isMoved = (index: number): boolean => matches[side][index] !== inOrder[index];
  const places = new Map(order.map((index, place) => [index, place]));
  const parted = joins.flatMap(({ start, end }) => {
    const indexes = Array.from({ length: end - start }, (_, offset) => start + offset);
    const areTogether = indexes.every(
      (index) => places.get(index) === (places.get(start) ?? 0) + index - start,
    );
    return areTogether ? [] : (indexes.find(isMoved) ?? []);
  });
  let heading = -1;
  const stranded = order.filter((index, place) => {
    if (isHeading(items.base[index])) heading = index;
    const isSectionGone = other[heading] === -1 && other[heading + 1] === -1 && matches[side][heading] !== -1;
    return (
      isSectionGone &&
      isMoved(index) &&
      !isMoved(heading) &&
      other[index] !== -1 &&
      other[order[place - 1] ?? -1] === -1
    );
  });
  return [
    ...parted.map((index) => ({
      index,
      fault: "(joined it with its neighbour)",
      outcome: "the two stay joined",
    })),
    ...stranded.map((index) => ({
      index,
      fault: "(deleted the section that it went to)",
      outcome: "it stands where that section was",
    })),
  ];
}

function firstWord(block: Child | undefined): string | undefined {
  return block?.text().trim().split(/\s/, 1)[0];
}

/** A text that is gone from its place on both sides, and turns up on one of them, was moved in a way we cannot follow. */
function movedAndDeleted({ items, matches }: Matched): Child[] {
  const gone = items.base.filter((_, index) => matches.ours[index] === -1 && matches.theirs[index] === -1);
  const texts = new Set(gone.map((block) => block.text()).filter((text) => text.length >= SHORTEST_MOVE));
  return (texts.size > 0 ? SIDES : []).flatMap((side) => {
    const matched = new Set(matches[side]);
    return items[side].filter((block, index) => !matched.has(index) && texts.has(block.text()));
  });
}

/** What a side added under a heading that the other deleted with its text would end up under the heading before. */
function addedToDeletedSections({ items, matches }: Matched, side: Side): Child[] {
  const other = otherSide(side);
  const deletions = hunksOf(matches[other], items[other].length).filter(
    ({ beforeStart, beforeEnd, afterStart, afterEnd }) =>
      beforeEnd > beforeStart && !items[other].slice(afterStart, afterEnd).some(isHeading),
  );
  if (deletions.length === 0) return [];
  const insertions = new Map(
    hunksOf(matches[side], items[side].length).map((hunk) => [hunk.beforeEnd, hunk]),
  );
  return deletions.flatMap(({ beforeStart, beforeEnd }) => {
    const insertion = insertions.get(beforeEnd);
    const heading = items.base.slice(beforeStart, beforeEnd).findLastIndex(isHeading);
    // Deleting a heading alone joins two sections.
    const isSection =
      heading >= 0 && beforeStart + heading < beforeEnd - 1 && matches[side][beforeStart + heading] !== -1;
    if (!insertion || !isSection) return [];
    const added = items[side].slice(insertion.afterStart, insertion.afterEnd);
    const level = items.base[beforeStart + heading]?.role()?.level ?? 0;
    const end = added.findIndex((block) => isHeading(block) && (block.role()?.level ?? 0) <= level);
    return added
      .slice(0, end < 0 ? undefined : end)
      .filter((block) => block.kind !== PARAGRAPH || block.text().trim());
  });
}

/** The base's paragraphs that one side split or joined and the other changed. */
function splitAndEdited({ items, matches }: Matched): Set<number> {
  const splitOrJoined = new Set<number>();
  for (const side of SIDES) {
    const other = otherSide(side);
    for (const { start, end } of findSplitsAndJoins(items.base, items[side], matches[side])) {
      const old = items.base.slice(start, end);
      // Counting the blocks on either side shows an insertion, which must not be taken for another version of a split-off part.
      const [first = -1, last = items[other].length] = [matches[other][start - 1], matches[other][end]];
      const isEdited =
        old.some(({ key }, offset) => items[other][matches[other][start + offset] ?? -1]?.key !== key) ||
        matches[other][start] !== first + 1 ||
        last - first !== end - start + 1;
      if (isEdited && areParagraphs(old))
        for (let index = start; index < end; index++) splitOrJoined.add(index);
    }
  }
  return splitOrJoined;
}
