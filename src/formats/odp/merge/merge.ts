// The merge of OpenDocument presentations. The way in is `merge`, and the stages are:
// 1. Sizes and table columns are made to agree in all versions.
// 2. pages.ts pairs the pages and their shapes, and declarations.ts the headers and footers that they share.
// 3. Each page is merged as a tree. One with conflicts is merged again with theirs winning, and marks.ts labels both.
// 4. `mend` numbers the unnamed pages anew, and drops unused declarations.
// check.ts then lists the faults that are left.

import { type Conflicts, DELETED } from "../../../align/conflicts.ts";
import { isComplete, mapThree, type Three } from "../../../align/three.ts";
import type { DefinitionList } from "../../../flow/merge/definitions.ts";
import { type MergedChild, placeChildren } from "../../../flow/merge/place-children.ts";
import type { BlockRole, MergeRule } from "../../../flow/merge/profile.ts";
import { setBy, WHOLE } from "../../../flow/merge/rules.ts";
import { withColumnsAligned } from "../../../flow/merge/table-columns.ts";
import { TreeMerge } from "../../../flow/merge/tree-merge.ts";
import { withRoundingUndone } from "../../../flow/merge/undo-rounding.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { edited } from "../../../xml/edits.ts";
import { parseFragment } from "../../../xml/fragment.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { OdfImporter } from "../../odf/merge/importer.ts";
import { OdfMerge } from "../../odf/merge/odf-merge.ts";
import { GEOMETRY } from "../../odf/merge/rounding.ts";
import { holdingBack, placeOfSlide, SecondCopyConflicts } from "../../slides/merge/conflicts.ts";
import { labelsOf, type MergedSlide, mergeSlideList, reportSlides } from "../../slides/merge/slide-list.ts";
import { tableRule } from "../../slides/merge/tables.ts";
import { ImpressMeaning } from "../meaning.ts";
import { dropDeletedDeclarations, openDeclarations, pairPreamble } from "./declarations.ts";
import { addLabelStyle, droppingDangling, labelling, PAGE_ENDINGS, withOwnIds } from "./marks.ts";
import { deckOf, renamePages } from "./page-names.ts";
import { Pages } from "./pages.ts";
import { SHAPE_HOLDERS, titleOf } from "./pairing.ts";
import { readTable, TABLES } from "./tables.ts";

export { check } from "./check.ts";

const MEMBER_ORDER = [
  "svg:title",
  "svg:desc",
  "office:event-listeners",
  "draw:layer-set",
  "office:forms",
  "*",
  ...PAGE_ENDINGS,
];
const BY_NAME = setBy(({ attributes }) => attributes["presentation:name"] ?? attributes["draw:name"]);

export function merge(inputs: Three<Package>, conflicts: Conflicts): Package {
  const unrounded = withRoundingUndone(inputs, GEOMETRY);
  const packs = withColumnsAligned(unrounded, (pack) => new ImpressMeaning(pack), TABLES, conflicts);
  return new ImpressMerge(packs, conflicts).run();
}

/** The body is merged apart from the rest of its part. */
class MergeMeaning extends ImpressMeaning {
  override isNoise(element: XmlElement): boolean {
    return element.name === "office:body" || super.isNoise(element);
  }
}

type AttributeTranslation = (element: XmlElement, name: string, value: string) => string | undefined;

class PageImporter extends OdfImporter {
  own: AttributeTranslation | undefined;

  override translate(element: XmlElement, name: string, value: string, part: string): string | undefined {
    return this.own?.(element, name, value) ?? super.translate(element, name, value, part);
  }
}

class ImpressMerge extends OdfMerge {
  override readonly importer: PageImporter = new PageImporter(this.meanings, this.editor);
  readonly roleOf = roleOf;
  readonly #pages = new Pages(this.packs);
  readonly #decks: Three<XmlElement>;
  readonly #declarations: DefinitionList[];
  /** For each page of the result, what links call it. */
  readonly #knownAs: (string | undefined)[] = [];
  #labelStyle: string | undefined;

  constructor(packs: Three<Package>, conflicts: Conflicts) {
    super(packs, conflicts, (pack) => new MergeMeaning(pack));
    const decks = mapThree(packs, (pack) => deckOf(pack.xml("content.xml")));
    if (!isComplete<XmlElement>(decks)) throw new Error("a version has no body");
    this.#decks = decks;
    this.#declarations = openDeclarations(decks);
    const definitionsOf = (element: XmlElement, name: string): DefinitionList | undefined =>
      element.source.name === "content.xml"
        ? this.#declarations.find((definitions) => definitions.concerns(element, name))
        : undefined;
    mapThree(this.meanings, (meaning, version) => {
      meaning.labelOfId = (element, name, value) =>
        definitionsOf(element, name)?.labelOf(value, version) ??
        this.#pages.labelOf(element, name, value, version);
    });
    this.importer.own = (element, name, value) =>
      definitionsOf(element, name)?.resultIdOf(value) ?? this.#pages.translate(element, name, value);
  }

  override ruleFor(elements: Three<XmlElement>): MergeRule | undefined {
    const { ours } = elements;
    if (SHAPE_HOLDERS.has(ours.name)) return this.#pages.shapesAround(ours)?.ruleFor(elements, MEMBER_ORDER);
    if (ours.name.startsWith("anim:")) return WHOLE;
    if (ours.name === "presentation:settings" || ours.name === "draw:layer-set") return BY_NAME;
    if (ours.name === "table:table") return tableRule(mapThree(elements, readTable), this.meanings);
    return super.ruleFor(elements);
  }

  override placeOf(element: XmlElement): string {
    const page = element.name === "draw:page" ? element : element.ancestor("draw:page");
    if (!page) return super.placeOf(element);
    return placeOfSlide(this.#pages.lists.ours.indexOf(page) + 1, titleOf(page, this.meanings.ours));
  }

  protected override mergePart(roots: Three<XmlElement>): void {
    super.mergePart(roots);
    if (roots.ours !== this.#decks.ours.root) return;
    const deck = this.#decks.ours;
    const children = mapThree(this.#decks, (own, version) =>
      own.elements().filter((child) => !this.meanings[version].isNoise(child)),
    );
    const isSettings = ({ name }: XmlElement): boolean => name === "presentation:settings";
    const preambles = mapThree(children, (list) =>
      list.filter((child) => child.name !== "draw:page" && !isSettings(child)),
    );
    const identity = pairPreamble(preambles, this.#declarations);
    const { lists, entities } = this.#pages;
    const slides = mergeSlideList(lists, entities, this.#pages.facts(this.meanings), this.conflicts);
    const merged = [
      ...this.tree.mergeChildren(preambles, deck, { kind: "set", identity, keepsDeleted: true }),
      ...slides.map((slide) => this.#mergeSlide(slide)),
      ...this.tree.mergeChildren(
        mapThree(children, (list) => list.filter(isSettings)),
        deck,
        undefined,
      ),
    ];
    this.editor.edit(deck, [
      ...this.tree.attributeEdits(this.#decks),
      ...placeChildren(deck, children.ours, merged),
    ]);
    reportSlides(slides, this.conflicts);
  }

  protected override mend(merged: Package): Package {
    const root = merged.xml("content.xml");
    const named = revised(merged, (editor) => {
      renamePages(editor, root, this.#knownAs);
      dropDeletedDeclarations(editor, deckOf(root) ?? root, this.#declarations);
    });
    return super.mend(named);
  }

  #mergeSlide(slide: MergedSlide<XmlElement>): MergedChild {
    const { entity } = slide;
    const side = entity.ours ? "ours" : "theirs";
    const copies = isComplete(entity)
      ? this.#versionsOf(entity, slide)
      : [this.tree.take(side, entity[side] as XmlElement, this.#decks.ours).markup];
    const labels = labelsOf(slide, this.conflicts);
    const labelled = copies.map((markup, index) => {
      this.#knownAs.push(index ? undefined : this.#pages.linkNameOf(entity));
      const label = labels[index];
      if (label === undefined) return markup;
      this.#labelStyle ??= addLabelStyle(this.importer);
      const page = this.#parsed(markup);
      return edited(page, [labelling(page, label, this.#labelStyle)]);
    });
    return { ours: entity.ours, markup: labelled.join("") };
  }

  /** The merged page, and if it has conflicts, a second one in which theirs wins them. */
  #versionsOf(pages: Three<XmlElement>, slide: MergedSlide<XmlElement>): string[] {
    const markup = holdingBack(this.conflicts, slide.conflicts, () => this.tree.merge(pages));
    if (markup === pages.ours.markup && slide.conflicts.length === 0) return [markup];
    const page = this.#parsed(markup);
    const dropped = droppingDangling(page);
    const isWorse =
      dropped.length > droppingDangling(pages.ours).length + droppingDangling(pages.theirs).length;
    if (isWorse && slide.conflicts.length === 0)
      holdingBack(this.conflicts, slide.conflicts, () =>
        this.conflicts.decide(
          this.placeOf(pages.ours),
          DELETED,
          "(an animation or a connector lost its shape)",
        ),
      );
    const first = edited(page, isWorse ? dropped : []);
    if (slide.conflicts.length === 0) return [first];

    const second = this.#parsed(this.#favouringTheirs().merge(pages));
    return [first, withOwnIds(this.#parsed(edited(second, droppingDangling(second))), this.#pages.freshIds)];
  }

  #favouringTheirs(): TreeMerge {
    return new TreeMerge({
      meanings: this.meanings,
      importer: this.importer,
      conflicts: new SecondCopyConflicts(this.conflicts.choices),
      roleOf,
      formats: this.formats,
      blendAttribute: this.blendAttribute.bind(this),
      ruleFor: this.ruleFor.bind(this),
      isRounding: this.isRounding.bind(this),
      writeText: this.writeText.bind(this),
      placeOf: this.placeOf.bind(this),
    });
  }

  #parsed(markup: string): XmlElement {
    return parseFragment(markup, this.#decks.ours).elements()[0] as XmlElement;
  }
}

/** Impress often writes each bullet as a list of its own. */
function roleOf({ name, parent }: XmlElement): BlockRole | undefined {
  if (name === "table:table-row") return { kind: "row" };
  const isInOutline = name === "text:p" && parent?.parent?.attributes["presentation:class"] === "outline";
  return isInOutline || name === "text:list" || name === "text:list-item" ? { kind: "item" } : undefined;
}
