import { type Entity, identify, mergeOrder } from "../../align/entities.ts";
import { mergeSequences } from "../../align/merge-sequences.ts";
import { isComplete, mapThree, mapVersions, type Side, type Three, winnerOf } from "../../align/three.ts";
import { attributeEdits, type Edit, edited } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { alignElements } from "./align-elements.ts";
import { inside } from "./carrier.ts";
import { describeVersions } from "./describe.ts";
import { mergeFrame } from "./frame-merge.ts";
import { ParagraphMerge } from "./paragraph-merge.ts";
import { type MergedChild, placeChildren } from "./place-children.ts";
import type { MergeProfile, MergeRule, SetRule } from "./profile.ts";
import { setBy } from "./rules.ts";

type Elements = Three<readonly XmlElement[]>;

/** A conflict on its way out to an enclosing element that can show it. */
class Unshown extends Error {}

/** Merges three versions of an element by their meaning. The result is ours, with the edits of theirs spliced in. */
export class TreeMerge {
  #openUnits = 0;

  constructor(readonly profile: MergeProfile) {}

  /** The markup that takes the place of ours. */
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
      return this.profile.carrier.carry(theirs, inside(ours.parent ?? ours));

    const asConflict = (): string => this.conflict(asLists(elements), ours.parent ?? ours);
    if (rule?.kind === "whole" && rule.except) return mergeFrame(this, elements, rule.except) ?? asConflict();
    if (isWhole) return asConflict();
    const inParts = (): string =>
      isParagraph ? new ParagraphMerge(this, elements).markup() : edited(ours, this.edits(elements, rule));
    return this.profile.marks?.isUnit(ours) ? this.#asUnit(inParts, asConflict) : inParts();
  }

  /** The same as edits to ours, for an element that is not a paragraph. */
  edits(elements: Three<XmlElement>, rule = this.profile.ruleFor(elements)): Edit[] {
    const { meanings } = this.profile;
    const children = mapThree(elements, (element, version) =>
      element.elements().filter((child) => !meanings[version].isNoise(child)),
    );
    const merged = this.mergeChildren(children, elements.ours, rule);
    return [...this.attributeEdits(elements), ...placeChildren(elements.ours, children.ours, merged)];
  }

  attributeEdits(elements: Three<XmlElement>): Edit[] {
    const { meanings, carrier } = this.profile;
    const { ours, theirs } = elements;
    const values: Record<string, string | undefined> = {};
    for (const name of new Set(
      Object.values(elements).flatMap(({ attributes }) => Object.keys(attributes)),
    )) {
      const meant = mapThree(elements, (element, version) => meanings[version].attributeOf(element, name));
      const describe = (side: Side): string => this.describeAttribute(elements[side], name, side);
      const winner = winnerOf(meant) ?? this.sideBeyondDrift(elements, name, meant);
      if ((winner ?? this.settle(ours, describe("ours"), describe("theirs"))) === "ours") continue;
      const value = theirs.attributes[name];
      values[name] = value === undefined ? value : carrier.translate(theirs, name, value, ours.source.name);
    }
    return Object.keys(values).length ? attributeEdits(ours, values) : [];
  }

  mergeChildren(children: Elements, parent: XmlElement, rule: MergeRule | undefined): MergedChild[] {
    if (rule?.kind === "set") return this.#mergeSet(children, parent, rule);
    const steps = mergeSequences(alignElements(children, this.profile.meanings));
    return steps.flatMap((step, index) => {
      if (step.kind === "kept") return { ours: step.item.ours, markup: this.merge(step.item) };
      if (step.kind !== "conflict") return step.items.map((item) => this.take(step.kind, item, parent));
      if (
        rule?.kind === "fields" &&
        Object.values(step.items)
          .flat()
          .every(({ name }) => rule.order.includes(name))
      )
        return this.#mergeSet(step.items, parent, { ...setBy(({ name }) => name), order: rule.order });
      const neighbour = steps[index - 1] ?? steps[index + 1];
      const near = neighbour?.kind === "kept" ? neighbour.item.ours : parent;
      return { markup: this.conflict(step.items, parent, near) };
    });
  }

  /** One side's element, as a child of `parent`. */
  take(side: Side, element: XmlElement, parent: XmlElement): MergedChild {
    if (side === "ours") return { ours: element, markup: element.markup };
    return { theirs: element, markup: this.profile.carrier.carry(element, inside(parent)) };
  }

  /** Records a conflict among the children of `parent`, and returns the markup that stands for it. */
  conflict(versions: Elements, parent: XmlElement, neighbour = parent): string {
    const { conflicts, marks, meanings } = this.profile;
    const described = describeVersions(versions, meanings);
    const near = versions.ours[0] ?? neighbour;
    const marked = conflicts.favoured ? undefined : marks?.blocks(versions, parent);
    if (marked !== undefined) {
      conflicts.mark(this.profile.placeOf(near), described);
      return marked;
    }
    const side = this.settle(near, described.ours, described.theirs);
    return versions[side].map((element) => this.take(side, element, parent).markup).join("");
  }

  /** Decides a conflict that cannot be shown where it is. */
  settle(near: XmlElement, ours: string, theirs: string): Side {
    const { conflicts } = this.profile;
    if (this.#openUnits > 0 && !conflicts.favoured) throw new Unshown();
    return conflicts.settle(this.profile.placeOf(near), ours, theirs);
  }

  keysOf(entity: Entity<XmlElement>): Three<string> {
    return mapThree(this.profile.meanings, (meaning, version) => {
      const element = entity[version];
      return element ? meaning.keyOf(element) : "";
    });
  }

  protected describeAttribute({ attributes }: XmlElement, name: string, _side: Side): string {
    return `${name}=${attributes[name] ?? "(none)"}`;
  }

  /** Where both sides changed a measure and one only by rounding, the other wins. */
  protected sideBeyondDrift(
    { ours: element }: Three<XmlElement>,
    name: string,
    { base, ours, theirs }: Three<string | undefined>,
  ): Side | undefined {
    const isDrift = (from: string | undefined, to: string | undefined): boolean =>
      from !== undefined && to !== undefined && this.profile.isDrift(element, name, from, to);
    if (isDrift(base, theirs) || isDrift(ours, theirs)) return "ours";
    return isDrift(base, ours) ? "theirs" : undefined;
  }

  #asUnit(inParts: () => string, asConflict: () => string): string {
    const { list } = this.profile.conflicts;
    const count = list.length;
    this.#openUnits++;
    try {
      return inParts();
    } catch (error) {
      if (!(error instanceof Unshown)) throw error;
      list.length = count;
    } finally {
      this.#openUnits--;
    }
    return asConflict();
  }

  #mergeSet(children: Elements, parent: XmlElement, rule: SetRule): MergedChild[] {
    const entities = "passes" in rule.identity ? identify(children, rule.identity) : rule.identity;
    const { order, disputed } = mergeOrder(children, entities, this.profile.conflicts.favoured);
    for (const { ours } of rule.isOrdered ? disputed : [])
      this.settle(ours ?? parent, "(moved)", "(moved elsewhere)");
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
