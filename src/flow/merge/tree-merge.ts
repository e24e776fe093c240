// The merge of XML trees, for any format. `TreeMerge.merge` takes three versions of an element and returns ours, with
// the edits of theirs spliced in. An element whose meaning only one side changed is taken from that side. Otherwise
// its attributes merge one by one, its children as a sequence or a set, and a paragraph's text word by word.
// All that depends on the format comes from a `MergeProfile`.
import type { ConflictDescription } from "../../align/conflicts.ts";
import { type Entity, identify, mergeOrder } from "../../align/entities.ts";
import { mergeSequences } from "../../align/merge-sequences.ts";
import {
  isComplete,
  mapSides,
  mapThree,
  mapVersions,
  type Side,
  type Sides,
  type Three,
  winnerOf,
} from "../../align/three.ts";
import { attributeEdits, type Edit, edited } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { areParagraphs } from "../splits.ts";
import { mergeAbsentProperties } from "./absent-properties.ts";
import { formattedLikeNeighbours } from "./added-items.ts";
import { alignElements, type Decide } from "./align-elements.ts";
import { describeAttribute, describeVersions } from "./describe.ts";
import type { ElementMerger, Elements } from "./element-merger.ts";
import { mergeFrame } from "./frame-merge.ts";
import { inside } from "./importer.ts";
import { ParagraphMerge } from "./paragraph-merge.ts";
import { type MergedChild, placeChildren } from "./place-children.ts";
import type { MergeProfile, MergeRule, SetRule } from "./profile.ts";
import { setBy } from "./rules.ts";

/** A conflict on its way out to an enclosing element that can show it. */
class UnmarkableConflict extends Error {
  constructor(
    readonly near: XmlElement,
    readonly values: Sides<string>,
  ) {
    super();
  }
}

export class TreeMerge implements ElementMerger {
  /** How many of the elements being merged could be shown twice, to hold a conflict that has no marks. */
  #depthInBlocks = 0;
  /** The side that wins every conflict for now, while one version of a block in conflict is made. */
  #winner: Side | undefined;

  constructor(readonly profile: MergeProfile) {}

  merge(elements: Three<XmlElement>): string {
    const { ours, theirs } = elements;
    const winner = winnerOf(this.keysOf(elements));
    if (winner === "ours") return ours.markup;
    const rule = this.profile.ruleFor(elements);
    const { paragraphs } = this.profile.meanings.ours.vocabulary;
    const versions = Object.values(elements);
    const isParagraph = versions.every(({ name }) => paragraphs.has(name));
    const isWhole =
      rule?.kind === "whole" ||
      (!isParagraph && versions.some((element) => element.name !== ours.name || holdsText(element)));
    if (winner && (isWhole || isParagraph))
      return this.profile.importer.markupOf(theirs, inside(ours.parent ?? ours));

    const asConflict = (): string => this.conflict(asLists(elements), ours.parent ?? ours);
    if (rule?.kind === "whole" && rule.except) return mergeFrame(this, elements, rule.except) ?? asConflict();
    if (isWhole) return asConflict();
    const inParts = (): string =>
      isParagraph
        ? new ParagraphMerge(this, asLists(elements)).markup()
        : edited(ours, this.edits(elements, rule));
    return this.profile.marks?.canShowTwice(ours)
      ? this.#shownTwiceIfNeeded(inParts, [ours], ours.parent ?? ours)
      : inParts();
  }

  /** `merge` as edits to ours, for an element that is not a paragraph. */
  edits(elements: Three<XmlElement>, rule = this.profile.ruleFor(elements)): Edit[] {
    const { meanings } = this.profile;
    const children = mapThree(elements, (element, version) =>
      element.elements().filter((child) => !meanings[version].isNoise(child)),
    );
    const merged = this.mergeChildren(children, elements.ours, rule);
    return [...this.attributeEdits(elements), ...placeChildren(elements.ours, children.ours, merged)];
  }

  attributeEdits(elements: Three<XmlElement>): Edit[] {
    const { meanings, importer } = this.profile;
    const { ours, theirs } = elements;
    const values: Record<string, string | undefined> = {};
    for (const name of new Set(
      Object.values(elements).flatMap(({ attributes }) => Object.keys(attributes)),
    )) {
      const meant = mapThree(elements, (element, version) => meanings[version].attributeOf(element, name));
      const describe = (side: Side): string => this.describeAttribute(elements[side], name, side);
      const winner = winnerOf(meant) ?? this.sideBeyondRounding(elements, name, meant);
      const decide = (clash: Sides<string>): Side => this.decide(ours, clash.ours, clash.theirs);
      const blend = winner ? undefined : this.profile.blendAttribute?.(elements, name, decide);
      if (blend) values[name] = blend.value;
      if (blend || (winner ?? this.decide(ours, describe("ours"), describe("theirs"))) === "ours") continue;
      const value = theirs.attributes[name];
      values[name] = value === undefined ? value : importer.translate(theirs, name, value, ours.source.name);
    }
    return Object.keys(values).length ? attributeEdits(ours, values) : [];
  }

  mergeChildren(children: Elements, parent: XmlElement, rule: MergeRule | undefined): MergedChild[] {
    if (rule?.kind === "set") return this.#mergeSet(children, parent, rule);
    const decide: Decide = (near, values, outcome) => this.decide(near, values.ours, values.theirs, outcome);
    const chunks = mergeSequences(alignElements(children, parent, this.profile, decide));
    return chunks.flatMap((chunk, index) => {
      if (chunk.kind === "kept")
        return {
          ours: chunk.item.ours.element,
          markup: this.merge(mapThree(chunk.item, ({ element }) => element)),
        };
      if (chunk.kind !== "conflict" && chunk.kind !== "splitOrJoined")
        return chunk.items.map(
          (block) =>
            formattedLikeNeighbours(this, chunk.kind, block, chunks, index) ??
            this.take(chunk.kind, block.element, parent),
        );
      const versions = mapThree(chunk.items, (blocks) => blocks.map(({ element }) => element));
      const all = Object.values(chunk.items);
      const isOneText =
        chunk.kind === "splitOrJoined" && all.every((blocks) => blocks.length > 0 && areParagraphs(blocks));
      if (isOneText)
        return {
          markup: this.#shownTwiceIfNeeded(
            () => new ParagraphMerge(this, versions).markup(),
            versions.ours,
            parent,
          ),
        };
      const areFields =
        rule?.kind === "fields" && all.flat().every(({ element }) => rule.order.includes(element.name));
      if (areFields)
        return this.#mergeSet(versions, parent, { ...setBy(({ name }) => name), order: rule.order });
      const neighbour = chunks[index - 1] ?? chunks[index + 1];
      const near = neighbour?.kind === "kept" ? neighbour.item.ours.element : parent;
      return { markup: this.conflict(versions, parent, near) };
    });
  }

  take(side: Side, element: XmlElement, parent: XmlElement): MergedChild {
    if (side === "ours") return { ours: element, markup: element.markup };
    return { theirs: element, markup: this.profile.importer.markupOf(element, inside(parent)) };
  }

  conflict(versions: Elements, parent: XmlElement, neighbour = parent): string {
    const properties = mergeAbsentProperties(this, versions, parent);
    if (properties !== undefined) return properties;
    const { marks, meanings } = this.profile;
    const markupOf = (side: Side): string =>
      versions[side].map((element) => this.take(side, element, parent).markup).join("");
    const outcome = this.raise(versions.ours[0] ?? neighbour, describeVersions(versions, meanings), () =>
      marks?.blocks([...versions.ours, ...versions.theirs], mapSides(markupOf), parent),
    );
    return typeof outcome === "string" ? markupOf(outcome) : outcome.marked;
  }

  raise(
    near: XmlElement,
    values: Pick<ConflictDescription, Side | "outcome">,
    mark: () => string | undefined,
  ): Side | { readonly marked: string } {
    const { conflicts } = this.profile;
    const winner = this.#winner ?? conflicts.favoured;
    if (winner) return winner;
    const marked = mark();
    if (marked === undefined && this.#depthInBlocks > 0) throw new UnmarkableConflict(near, values);
    const place = this.profile.placeOf(near);
    // Flowing text is quoted as the sides have it, so its numbers do not shift with other conflicts.
    const key = this.profile.roleOf && [place, values.ours, values.theirs].join();
    const chosen = conflicts.raise({ place, ...values, isMarked: marked !== undefined, key });
    return chosen ?? (marked === undefined ? "ours" : { marked });
  }

  /** Decides a conflict that cannot be shown where it is. */
  decide(near: XmlElement, ours: string, theirs: string, outcome?: string): Side {
    return this.raise(near, { ours, theirs, outcome }, () => undefined) as Side;
  }

  keysOf(entity: Entity<XmlElement>): Three<string> {
    return mapThree(this.profile.meanings, (meaning, version) => {
      const element = entity[version];
      return element ? meaning.keyOf(element) : "";
    });
  }

  protected describeAttribute(element: XmlElement, name: string, side: Side): string {
    return describeAttribute(element, name, this.profile.meanings[side]);
  }

  /** Where both sides changed a measure and one only by rounding, the other wins. */
  protected sideBeyondRounding(
    { ours: element }: Three<XmlElement>,
    name: string,
    { base, ours, theirs }: Three<string | undefined>,
  ): Side | undefined {
    const isRounding = (from: string | undefined, to: string | undefined): boolean =>
      from !== undefined && to !== undefined && this.profile.isRounding(element, name, from, to);
    if (isRounding(base, theirs) || isRounding(ours, theirs)) return "ours";
    return isRounding(base, ours) ? "theirs" : undefined;
  }

  /** A conflict that cannot be shown inside a block makes two versions of it, each with all the edits that do merge. */
  #shownTwiceIfNeeded(inParts: () => string, block: readonly XmlElement[], parent: XmlElement): string {
    const { conflicts, marks } = this.profile;
    if (!marks) return inParts();
    const count = conflicts.list.length;
    let unmarkable: UnmarkableConflict;
    this.#depthInBlocks++;
    try {
      return inParts();
    } catch (error) {
      if (!(error instanceof UnmarkableConflict)) throw error;
      unmarkable = error;
      conflicts.list.length = count;
    } finally {
      this.#depthInBlocks--;
    }
    const markups = mapSides((side) => {
      this.#winner = side;
      try {
        return inParts();
      } finally {
        this.#winner = undefined;
      }
    });
    const outcome = this.raise(unmarkable.near, unmarkable.values, () =>
      marks.blocks(block, markups, parent),
    );
    return typeof outcome === "string" ? markups[outcome] : outcome.marked;
  }

  #mergeSet(children: Elements, parent: XmlElement, rule: SetRule): MergedChild[] {
    const entities = "passes" in rule.identity ? identify(children, rule.identity) : rule.identity;
    const merged = mergeOrder(children, entities);
    const [inConflict] = rule.isOrdered ? merged.movedByBoth : [];
    const winner = inConflict && this.decide(inConflict.ours ?? parent, "(moved)", "(moved elsewhere)");
    const { order } = winner === "theirs" ? mergeOrder(children, entities, winner) : merged;
    const rankOf = ({ ours, theirs }: Entity<XmlElement>): number => {
      const rank = rule.order?.indexOf((ours ?? theirs)?.name ?? "") ?? 0;
      return rank < 0 ? (rule.order?.indexOf("*") ?? 0) : rank;
    };
    return order
      .sort((left, right) => rankOf(left) - rankOf(right))
      .flatMap((entity) => this.#mergeEntity(entity, parent, rule));
  }

  #mergeEntity(
    entity: Entity<XmlElement>,
    parent: XmlElement,
    { keepsDeleted }: SetRule,
  ): MergedChild | MergedChild[] {
    if (isComplete(entity)) return { ours: entity.ours, markup: this.merge(entity) };
    const keeper = entity.ours ? "ours" : "theirs";
    const winner = keepsDeleted && entity.base ? keeper : winnerOf(this.keysOf(entity));
    if (winner) return entity[winner] ? this.take(winner, entity[winner], parent) : [];
    return { ours: entity.ours, markup: this.conflict(asLists(entity), parent) };
  }
}

function asLists(entity: Entity<XmlElement>): Elements {
  return mapVersions((version) => (entity[version] ? [entity[version]] : []));
}

function holdsText({ children }: XmlElement): boolean {
  return children.some(
    (child) =>
      typeof child === "string" && (child.trim() !== "" || (children.length === 1 && !child.includes("\n"))),
  );
}
