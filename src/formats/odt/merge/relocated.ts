// In OpenDocument, a paragraph that is bulleted, indented or moved to another list gets another parent, so the merge
// of trees sees a deletion and an insertion. This takes the other side's edit or deletion of it along.
import { type Conflicts, DELETED } from "../../../align/conflicts.ts";
import { keepInOrder } from "../../../align/sequence.ts";
import { similarity } from "../../../align/similarity.ts";
import { mapSides, mapThree, otherSide, SIDES, type Side, type Three } from "../../../align/three.ts";
import { matchWithMoves } from "../../../flow/match-blocks.ts";
import { joinInlines } from "../../../flow/meaning.ts";
import type { Package } from "../../../flow/package.ts";
import { type PackageEditor, revised } from "../../../flow/package-editor.ts";
import { findSplitsAndJoins } from "../../../flow/splits.ts";
import { groupBy } from "../../../support/collections.ts";
import { removal, replacement } from "../../../xml/edits.ts";
import { editedFragment } from "../../../xml/fragment.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { WriterMeaning } from "./meaning.ts";
import { type Paragraph, paragraphsOf, surrounding } from "./paragraphs.ts";
import { enclosureOf } from "./whole-blocks.ts";

const LEAST_SIMILARITY = 0.6;

export interface Relocation {
  readonly mover: Side;
  readonly base: Paragraph;
  readonly moved: Paragraph;
  /** The other side's version, which is where it was. Undefined if that side deleted it. */
  readonly other: Paragraph | undefined;
}

/** The paragraphs that one side gave another parent, and that the other side edited or deleted. */
export function findRelocations(packs: Three<Package>): Relocation[] {
  if (!Object.values(packs).some((pack) => pack.xml("content.xml").source.text.includes("list-item")))
    return [];
  const meanings = mapThree(packs, (pack) => new WriterMeaning(pack));
  const lists = mapThree(packs, (pack, version) => paragraphsOf(pack, meanings[version]));
  const byText = mapThree(lists, (list) => groupBy(list, ({ key }) => key));
  const matches = mapSides((side) => matchWithMoves(lists.base, lists[side]));
  const relocated = mapSides((side) => relocatedIn(lists.base, lists[side], matches[side]));
  return SIDES.flatMap((mover) => {
    const side = otherSide(mover);
    if (relocated[mover].size === 0) return [];
    const spans = findSplitsAndJoins(lists.base, lists[side], keepInOrder(matches[side]));
    return [...relocated[mover]].flatMap(([index, moved]): Relocation[] => {
      const [base, other] = [lists.base[index] as Paragraph, lists[side][matches[side][index] ?? -1]];
      // The merged text is searched for it by its words.
      const isDistinct =
        byText[mover].get(moved.key)?.length === 1 &&
        (byText[side].get(moved.key) ?? []).every((twin) => twin === other);
      const isWhole = !spans.some(({ start, end }) => start <= index && index < end);
      if (!isDistinct || !isWhole || relocated[side].has(index)) return [];
      if (similarity(base.key, moved.key) < LEAST_SIMILARITY || !base.key.trim()) return [];
      const isEdited = !other || meanings[side].keyOf(other.element) !== meanings.base.keyOf(base.element);
      return isEdited ? [{ mover, base, moved, other }] : [];
    });
  });
}

/** By index in `before`. A list is the one with which it shares the most paragraphs. */
function relocatedIn(
  before: readonly Paragraph[],
  after: readonly Paragraph[],
  matches: Int32Array,
): Map<number, Paragraph> {
  const pairs = before.flatMap(({ element }, index) => {
    const moved = after[matches[index] ?? -1];
    return moved ? { index, moved, from: holderOf(element), to: holderOf(moved.element) } : [];
  });
  const usual = (
    own: "from" | "to",
    other: "from" | "to",
  ): Map<XmlElement | undefined, XmlElement | undefined> =>
    new Map(
      [...groupBy(pairs, (pair) => pair[own])].map(([holder, members]) => {
        const groups = [...groupBy(members, (pair) => pair[other])];
        return [holder, groups.sort(([, left], [, right]) => right.length - left.length)[0]?.[0]];
      }),
    );
  const [targets, origins] = [usual("from", "to"), usual("to", "from")];
  return new Map(
    pairs
      .filter(({ from, to }) => from?.name === "text:list" || to?.name === "text:list")
      .filter(
        ({ from, to }) => from?.name !== to?.name || targets.get(from) !== to || origins.get(to) !== from,
      )
      .map(({ index, moved }) => [index, moved]),
  );
}

function contentOf({ element }: Paragraph, meaning: WriterMeaning): string {
  return joinInlines(meaning.inlinesOf(element))
    .map(({ content, format }) => format + (typeof content === "string" ? content : meaning.keyOf(content)))
    .join();
}

function holderOf({ parent }: XmlElement): XmlElement | undefined {
  return parent?.name === "text:list-item" ? parent.parent : parent;
}

/** Removes from each side what it relocated and the other side deleted. If it edited that too, there is a conflict. */
export function withDeletionsFollowed(
  packs: Three<Package>,
  relocations: readonly Relocation[],
  conflicts: Conflicts,
): Three<Package> {
  const meanings = mapThree(packs, (pack) => new WriterMeaning(pack));
  const deleted = relocations.filter(({ mover, base, moved, other }) => {
    if (other) return false;
    if (contentOf(base, meanings.base) === contentOf(moved, meanings[mover])) return true;
    const { ours, theirs } = mapSides((side) => (side === mover ? moved.key : DELETED));
    return conflicts.decide(`the list item "${base.key}"`, ours, theirs) !== mover;
  });
  return mapThree(packs, (pack, version) => {
    const gone = new Set(deleted.filter(({ mover }) => mover === version).map(({ moved }) => moved.element));
    // A set visits what is added to it meanwhile.
    for (const { parent } of gone)
      if (parent?.name.startsWith("text:list") && parent.elements().every((child) => gone.has(child)))
        gone.add(parent);
    return gone.size
      ? revised(pack, (editor) => editor.edit(pack.xml("content.xml"), [...gone].map(removal)))
      : pack;
  });
}

/** Puts each merged paragraph, given by the words of the relocated version, in the place of that version. It keeps marks with these ids. */
export function placeRelocated(
  editor: PackageEditor,
  merged: ReadonlyMap<string, string>,
  ids: ReadonlySet<string>,
): void {
  if (merged.size === 0) return;
  for (const { element, key } of paragraphsOf(editor.pack, new WriterMeaning(editor.pack))) {
    const markup = merged.get(key);
    if (!markup) continue;
    const marks = enclosureOf(element, ids);
    const marked = editedFragment(markup, element, (paragraph) => {
      const siblings = paragraph.parent?.elements() ?? [];
      const [before, after] = [
        siblings[0] === paragraph && marks?.start.markup,
        siblings.at(-1) === paragraph && marks?.end.markup,
      ];
      return surrounding(paragraph, before || "", after || "");
    });
    editor.edit(element, replacement(element, marked));
  }
}
