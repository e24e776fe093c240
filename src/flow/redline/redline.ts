// A redline is a merge in which the base and ours are the old version and theirs is the new one. Each change of theirs
// is marked rather than taken. A format's merge uses `Redline` as its tree, and imports and mends as it always does.
import { keepInOrder } from "../../align/sequence.ts";
import { mapSides, SIDES, type Side, type Sides, type Three } from "../../align/three.ts";
import { groupBy } from "../../support/collections.ts";
import { type Edit, edited } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { matchInOrder } from "../match-blocks.ts";
import { childOf } from "../merge/child.ts";
import type { MergedChild } from "../merge/place-children.ts";
import type { MergeProfile, MergeRule, SetRule } from "../merge/profile.ts";
import { TreeMerge } from "../merge/tree-merge.ts";
import type { Package } from "../package.ts";
import type { RedlineMarks } from "./marks.ts";
import { type ElementRedliner, ParagraphRedline } from "./paragraph-redline.ts";
import { regionsOf } from "./regions.ts";
import { fieldSpans, unmatchChangedFields } from "./whole-fields.ts";

export interface Redlined {
  readonly pack: Package;
  readonly differs: boolean;
  /** What is as in the new version without a mark, once for each place. */
  readonly untracked: readonly string[];
  /** The versions whose own tracked changes were accepted first. */
  readonly accepted: readonly Side[];
}

export class Redline extends TreeMerge implements ElementRedliner {
  readonly untracked: string[] = [];

  constructor(
    profile: MergeProfile,
    readonly marks: RedlineMarks,
  ) {
    super(profile);
  }

  override merge(elements: Three<XmlElement>): string {
    const { ours } = elements;
    if (this.areEqual(elements)) return ours.markup;
    if (!this.marks.tracks(ours.root) && !this.marks.tracks(ours.parent ?? ours))
      return super.merge(elements);
    const { paragraphs } = this.profile.meanings.ours.vocabulary;
    if (paragraphs.has(ours.name)) return new ParagraphRedline(this, elements).markup();
    const holdsText = SIDES.some((side) => elements[side].descendantsNamed([...paragraphs]).length > 0);
    if (holdsText && this.marks.tracks(ours)) return edited(ours, this.edits(elements));
    return this.changedProperties(elements, ours.parent ?? ours);
  }

  override attributeEdits(elements: Three<XmlElement>): Edit[] {
    const edits = super.attributeEdits(elements);
    if (edits.length > 0 && elements.ours.parent && this.marks.tracks(elements.ours))
      this.tell(elements.ours);
    return edits;
  }

  override mergeChildren(
    children: Three<readonly XmlElement[]>,
    parent: XmlElement,
    rule: MergeRule | undefined,
  ): MergedChild[] {
    if (!this.marks.tracks(parent)) return super.mergeChildren(children, parent, rule);
    if (rule?.kind === "set" && !parent.parent) return this.#notes(children, parent, rule);
    return regionsOf(children, this.#match(children, parent)).flatMap((region) =>
      "kept" in region
        ? { ours: region.kept.ours, markup: this.merge({ base: region.kept.ours, ...region.kept }) }
        : this.#replaced(region.changed, parent),
    );
  }

  areEqual({ ours, theirs }: Sides<XmlElement>): boolean {
    const { meanings } = this.profile;
    return meanings.ours.keyOf(ours) === meanings.theirs.keyOf(theirs);
  }

  markedWithin(objects: Sides<XmlElement>): string | undefined {
    if (this.areEqual(objects)) return objects.ours.markup;
    const count = this.untracked.length;
    const markup = this.merge({ base: objects.ours, ...objects });
    return this.untracked.splice(count).length === 0 ? markup : undefined;
  }

  changedProperties(versions: Partial<Sides<XmlElement | undefined>>, parent: XmlElement): string {
    const markups = mapSides((side) =>
      versions[side] ? this.take(side, versions[side], parent).markup : "",
    );
    const marked = this.marks.reformatted(markups, parent);
    if (marked === undefined) this.tell(versions.ours ?? versions.theirs ?? parent);
    return marked ?? markups.theirs;
  }

  tell(element: XmlElement): void {
    this.untracked.push(this.marks.describe(element));
  }

  #match(children: Sides<readonly XmlElement[]>, parent: XmlElement): Int32Array {
    const blocks = mapSides((side) => children[side].map((child) => childOf(child, side, this.profile)));
    const isRow = this.profile.roleOf?.(parent, "ours")?.kind === "row";
    const matches = isRow ? matchByPlace(children) : matchInOrder(blocks.ours, blocks.theirs);
    const pairAt = (index: number): Sides<XmlElement> => ({
      ours: children.ours[index] as XmlElement,
      theirs: children.theirs[matches[index] ?? -1] as XmlElement,
    });
    matches.forEach((match, index) => {
      if (match >= 0 && !this.areEqual(pairAt(index)) && !this.marks.areComparable(pairAt(index)))
        matches[index] = -1;
    });
    if (isRow) return matches;
    const spans = mapSides((side) => fieldSpans(children[side].map((child) => this.marks.fieldEdges(child))));
    unmatchChangedFields(matches, spans, ({ first, last }) =>
      [first, last].every((index) => this.areEqual(pairAt(index))),
    );
    return matches;
  }

  #replaced(versions: Sides<readonly XmlElement[]>, parent: XmlElement): MergedChild[] {
    return SIDES.flatMap((side) =>
      versions[side].map((element) => {
        const child = this.take(side, element, parent);
        if (this.marks.isBlock(element))
          return { ...child, markup: this.marks.block(child.markup, side, parent) };
        const isEmpty = this.profile.meanings[side].keyOf(element) === "";
        return isEmpty
          ? { markup: "" }
          : { ...child, markup: this.changedProperties({ [side]: element }, parent) };
      }),
    );
  }

  /** Notes are known by their citations. The text of one that only one version has is marked along with that. */
  #notes(children: Three<readonly XmlElement[]>, parent: XmlElement, rule: SetRule): MergedChild[] {
    const entities = "passes" in rule.identity ? [] : rule.identity;
    const deleted = new Set(entities.flatMap(({ ours, theirs }) => (theirs ? [] : (ours ?? []))));
    return super.mergeChildren(children, parent, rule).map((child) => {
      const note = child.theirs ?? child.ours;
      if (!note || !this.marks.isBlock(note) || !(child.theirs || deleted.has(note))) return child;
      return { ...child, markup: this.marks.block(child.markup, child.theirs ? "theirs" : "ours", parent) };
    });
  }
}

/** Matches the first of each name with the first, and so on. */
function matchByPlace({ ours, theirs }: Sides<readonly XmlElement[]>): Int32Array {
  const places = groupBy(theirs.keys(), (index) => theirs[index]?.name);
  return keepInOrder(Int32Array.from(ours, ({ name }) => places.get(name)?.shift() ?? -1));
}

/** The parts of the old version that the redline changed. */
export function changedParts(old: Package, redline: Package): string[] {
  return old.parts
    .filter(({ name, data }) => redline.part(name)?.data.equals(data) === false)
    .map(({ name }) => name);
}
