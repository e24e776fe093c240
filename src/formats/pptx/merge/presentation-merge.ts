import { type Conflicts, DELETED } from "../../../align/conflicts.ts";
import { type Entity, identify } from "../../../align/entities.ts";
import {
  isComplete,
  mapSides,
  mapThree,
  SIDES,
  type Side,
  type Sides,
  type Three,
  type Version,
  winnerOf,
} from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { placeChildren } from "../../../flow/merge/place-children.ts";
import type { MergeRule } from "../../../flow/merge/profile.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { cached } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import { mergeImplicitLinks } from "../../opc/merge/links.ts";
import { OfficeMerge } from "../../opc/merge/office-merge.ts";
import type { PartEntity } from "../../opc/merge/parts.ts";
import { holdingBack } from "../../slides/merge/conflicts.ts";
import { Shapes } from "../../slides/merge/shapes.ts";
import { isSavedByImpress } from "../applications.ts";
import { followsFromText } from "../derived.ts";
import { PowerPointMeaning } from "../meaning.ts";
import { openAuthors } from "./comments.ts";
import { Deck } from "./deck.ts";
import { mended } from "./mend.ts";
import { isBlankNotes, POWERPOINT_RULES, PowerPointMergeMeaning } from "./pairing.ts";
import { placeOfPart } from "./places.ts";
import { deletedButRespelled } from "./respelled.ts";
import { powerPointRuleFor, roleOf } from "./rules.ts";
import {
  citingAttribute,
  danglingIn,
  droppingDangling,
  SHAPE_HOLDERS,
  shapeIdsIn,
  shapeProfile,
} from "./shapes.ts";

type SharedPart = PartEntity & { ours: string; theirs: string };

const MEMBER_ORDER = ["p:nvGrpSpPr", "p:grpSpPr", "*", "p:extLst"];

/** Merges a presentation. A slide with conflicts holds ours in them, and `deck` knows which those are. */
export class PresentationMerge extends OfficeMerge {
  readonly deck: Deck;
  readonly roleOf = roleOf;
  /** In these, references to shapes are plain numbers, so that they can serve to pair the shapes. */
  readonly #plain = this.freshMeanings();
  /** In these, equal layouts have equal keys. */
  readonly #designs = mapThree(this.packs, (pack) => new PowerPointMeaning(pack));
  readonly #shapes = new Map<Entity<string>, Shapes>();
  readonly #changedByBoth: string[] = [];

  constructor(packs: Three<Package>, conflicts: Conflicts) {
    super(packs, conflicts, POWERPOINT_RULES);
    const authors = openAuthors(this.packs);
    if (authors) this.definitionLists.push(authors);
    mapThree(this.meanings, (meaning, version) => this.#labelShapes(meaning, version));
    this.deck = new Deck(this);
    for (const side of SIDES)
      if (isSavedByImpress(packs[side]) !== isSavedByImpress(packs.base)) this.#overlookRespelling(side);
  }

  override run(): Package {
    this.deck.writeList();
    return super.run();
  }

  override ruleFor(elements: Three<XmlElement>): MergeRule | undefined {
    const { ours } = elements;
    if (SHAPE_HOLDERS.has(ours.name))
      return this.#shapesAround(ours, "ours")?.ruleFor(elements, MEMBER_ORDER);
    const definitions = this.definitionLists.find(({ holder }) => holder === ours);
    if (definitions) return { kind: "set", identity: definitions.entities, keepsDeleted: true };
    return powerPointRuleFor(elements, this.meanings) ?? super.ruleFor(elements);
  }

  override isRounding(element: XmlElement, attribute: string, from: string, to: string): boolean {
    return followsFromText(element, attribute) || super.isRounding(element, attribute, from, to);
  }

  override placeOf(element: XmlElement): string {
    return placeOfPart(element.source.name, this.meanings.ours) ?? super.placeOf(element);
  }

  override translate(element: XmlElement, name: string, value: string): string | undefined {
    const isShapeId = name === citingAttribute(element) || (element.name === "p:cNvPr" && name === "id");
    if (!isShapeId) return super.translate(element, name, value);
    return this.#shapesAround(element, "theirs")?.resultIdOf(value) ?? value;
  }

  protected override mergeWithLinks(entity: SharedPart): void {
    const slide = this.deck.slideWith(entity.ours);
    const merge = (): void => {
      if (entity.kind !== "package") this.mergePart(entity);
      mergeImplicitLinks(this, entity, (layouts) => this.#chooseLayout(entity.ours, layouts));
    };
    if (slide) holdingBack(this.conflicts, slide.conflicts, merge);
    else merge();
  }

  protected override mergePart(entity: SharedPart): void {
    const { kind, base, ours, theirs } = entity;
    if (base === undefined && kind === "comments") this.#joinFirstComments(entity);
    else if (base !== undefined || kind !== "notesSlide") super.mergePart(entity);
    else if (isBlankNotes(theirs, this.meanings.theirs)) return;
    else if (isBlankNotes(ours, this.meanings.ours)) this.importer.replacePart(ours, theirs);
    else this.#chooseFirstNotes(entity);
    const roots = this.#rootsOf(entity);
    if (/^(slide|notes)/.test(kind) && isComplete(roots) && !winnerOf(this.tree.keysOf(roots)))
      this.#changedByBoth.push(ours);
  }

  protected override mend(merged: Package): Package {
    const sound = revised(super.mend(merged), (editor) => {
      for (const name of this.#changedByBoth) {
        const dangling = danglingIn(merged.xml(name));
        if (dangling.length <= danglingIn(this.packs.ours.xml(name)).length) continue;
        editor.edit(merged.xml(name), droppingDangling(dangling));
        if (!this.deck.slideWith(name)?.conflicts.length)
          this.conflicts.decide(
            `an animation or a connector on ${this.placeOf(merged.xml(name))}`,
            DELETED,
            "(its shape is gone)",
          );
      }
    });
    return mended(sound, this.packs, this.deck.sectionsOfSlides(), this.conflicts);
  }

  /** Impress writes the same layout once for each of several equal masters. */
  #chooseLayout(slide: string, layouts: Sides<string>): Side {
    const keys = mapSides((side) => {
      const meaning = this.#designs[side];
      return [layouts[side], ...meaning.graph.targets(layouts[side], "slideMaster")]
        .map((name) => meaning.partKey(name))
        .join();
    });
    if (keys.ours === keys.theirs) return "ours";
    const { ours, theirs } = mapSides((side) => `(${placeOfPart(layouts[side], this.meanings[side])})`);
    return this.conflicts.decide(`the layout of ${placeOfPart(slide, this.meanings.ours)}`, ours, theirs);
  }

  /** Another application's first save is no edit of what the other side deleted. */
  #overlookRespelling(side: Side): void {
    const meaning = this.meanings[side];
    if (!(meaning instanceof PowerPointMergeMeaning)) return;
    for (const part of this.parts.all) {
      const roots = this.#rootsOf(part);
      const shapes = roots.ours && this.#shapesAround(roots.ours, "ours");
      if (!shapes || !isComplete<XmlElement>(roots)) continue;
      for (const [element, base] of deletedButRespelled(roots, side, shapes, this.#plain))
        meaning.standIns.set(element, this.meanings.base.keyOf(base));
    }
  }

  #joinFirstComments({ ours, theirs }: SharedPart): void {
    const root = this.packs.ours.xml(ours);
    const comments = { base: [], ours: root.elements(), theirs: this.packs.theirs.xml(theirs).elements() };
    const identity = identify(comments, {
      passes: [],
      added: (comment, version) => this.meanings[version].keyOf(comment),
    });
    const merged = this.tree.mergeChildren(comments, root, { kind: "set", identity });
    this.editor.edit(root, placeChildren(root, comments.ours, merged));
  }

  #chooseFirstNotes({ ours, theirs }: SharedPart): void {
    const [own, other] = [this.packs.ours.xml(ours), this.packs.theirs.xml(theirs)];
    if (this.meanings.ours.keyOf(own) === this.meanings.theirs.keyOf(other)) return;
    const side = this.conflicts.decide(
      this.placeOf(own),
      this.meanings.ours.textOf(own),
      this.meanings.theirs.textOf(other),
    );
    if (side === "theirs") this.importer.replacePart(ours, theirs);
  }

  #labelShapes(meaning: OfficeMeaning, version: Version): void {
    const labelOfOthers = meaning.labelOfId;
    meaning.labelOfId = (element, name, id) => {
      if (name === citingAttribute(element))
        return this.#shapesAround(element, version)?.labelOf(id, version);
      const shape = element.name === "p:cNvPr" && name === "id" ? element.parent?.parent : undefined;
      if (!shape || version === "base") return labelOfOthers?.(element, name, id);
      return this.#shapesAround(element, version)?.isNewlyCited(shape, version) ? "cited" : undefined;
    };
  }

  #shapesAround({ source }: XmlElement, version: Version): Shapes | undefined {
    const part = this.parts.of(source.name, version);
    if (part?.base === undefined || part.ours === undefined || part.theirs === undefined) return undefined;
    const ours = this.packs.ours.xml(part.ours);
    return cached(
      this.#shapes,
      part,
      () => new Shapes(this.#rootsOf(part), shapeProfile(this.#plain), new FreshIds(shapeIdsIn(ours))),
    );
  }

  #rootsOf(part: PartEntity): Three<XmlElement | undefined> {
    const hasShapes = /^(slide|notes|handout)/.test(part.kind);
    return mapThree(this.packs, (pack, version) => (hasShapes ? pack.optionalXml(part[version]) : undefined));
  }
}
