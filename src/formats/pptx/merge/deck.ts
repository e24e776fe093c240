import { mapThree, type Three, type Version, winnerOf } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { inside } from "../../../flow/merge/importer.ts";
import { type MergedChild, placeChildren } from "../../../flow/merge/place-children.ts";
import type { Package } from "../../../flow/package.ts";
import { groupBy } from "../../../support/collections.ts";
import { attributeEdits, insertion, newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMerge } from "../../opc/merge/office-merge.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf } from "../../opc/relationships.ts";
import { type MergedSlide, mergeSlideList } from "../../slides/merge/slide-list.ts";
import { isSavedByImpress, linesOf, visibleContentOf } from "../applications.ts";
import { PowerPointMeaning, type Slide } from "../meaning.ts";
import { contentOf, titleOf } from "./pairing.ts";

/** A slide of the result, by its part's name in each version. */
export interface ListedSlide extends MergedSlide<string> {
  readonly id: string;
}

export function slidesOf(pack: Package): readonly Slide[] {
  return new PowerPointMeaning(pack).slides;
}

export function presentationOf(pack: Package): XmlElement {
  return pack.xml(mainPartOf(pack));
}

/** The merged list of a presentation's slides. */
export class Deck {
  readonly slides: readonly ListedSlide[];
  readonly #listed: Three<ReadonlyMap<string | undefined, Slide>>;
  readonly #byOurPart = new Map<string, ListedSlide>();

  constructor(private readonly merge: OfficeMerge) {
    const { packs, parts, conflicts } = merge;
    this.#listed = mapThree(packs, (pack) => new Map(slidesOf(pack).map((slide) => [slide.part, slide])));
    const names = mapThree(this.#listed, (listed) => [...listed.values()].map(({ part }) => part));
    const meanings = mapThree(packs, (pack) => new PowerPointMeaning(pack));
    const links = mapThree(names, (list, version) =>
      groupBy(
        list.flatMap((name) => graphOf(packs[version]).targets(name, "slide")),
        (target) => target,
      ),
    );
    // A part that the list leaves out is a deleted slide.
    const entities = parts.all
      .filter(({ kind }) => kind === "slide")
      .map((entity) => mapThree(this.#listed, (listed, version) => listed.get(entity[version])?.part));
    const merged = mergeSlideList(
      names,
      entities,
      {
        isEdited(base, slide, side) {
          const keyOf =
            isSavedByImpress(packs.base) === isSavedByImpress(packs[side]) ? contentOf : visibleContentOf;
          return keyOf(base, meanings.base) !== keyOf(slide, meanings[side]);
        },
        linesOf: (name, version) => linesOf(name, meanings[version]),
        linksTo: (name, version) => links[version].get(name)?.length ?? 0,
        titleOf: (name, version) => titleOf(name, meanings[version]),
      },
      conflicts,
    );

    // Ids do not depend on how conflicts are settled, so that two merges of one deck agree in them.
    const fresh = new FreshIds([...this.#listed.ours.values()].map(({ id }) => id));
    const ids = new Map<object, string>();
    for (const entity of entities) {
      const [ours, theirs] = [this.#listed.ours.get(entity.ours), this.#listed.theirs.get(entity.theirs)];
      ids.set(entity, ours?.id ?? (theirs ? fresh.take(theirs.id) : ""));
    }
    this.slides = merged.map((slide) => ({ ...slide, id: ids.get(slide.entity) ?? "" }));
    for (const slide of this.slides) this.#index(slide);
  }

  /** The slide that a part of ours is, or belongs to. */
  slideWith(part: string): ListedSlide | undefined {
    return this.#byOurPart.get(part);
  }

  writeList(): void {
    const { packs, editor, importer } = this.merge;
    const root = presentationOf(packs.ours);
    const entries = this.slides.map(({ entity, id }): MergedChild => {
      const ours = this.#listed.ours.get(entity.ours)?.entry;
      if (ours) return { ours, markup: ours.markup };
      const { entry } = this.#listed.theirs.get(entity.theirs) as Slide;
      return { markup: importer.markupOf(entry, inside(root), attributeEdits(entry, { id })) };
    });
    const list = root.child("p:sldIdLst");
    const next = root.child("p:sldSz") ?? root.child("p:notesSz");
    if (list) editor.edit(root, placeChildren(list, list.elements(), entries));
    else if (next && entries.length) {
      const markup = entries.map((entry) => entry.markup).join("");
      editor.edit(root, insertion(next.start, newElement(root, "p:sldIdLst", {}, markup)));
    }
  }

  /** By slide id in the result, the section that a side wants it in. */
  sectionsOfSlides(): Map<string, XmlElement | undefined> {
    const sections = mapThree(this.merge.packs, (pack) => {
      const members = presentationOf(pack).descendants("p14:sldId");
      return new Map(members.map((member) => [member.attributes.id, member.ancestor("p14:section")]));
    });
    return new Map(
      this.slides.map(({ entity, id, title }) => {
        const own = mapThree(sections, (byId, version: Version) =>
          byId.get(this.#listed[version].get(entity[version])?.id),
        );
        if (!own.ours || !own.theirs) return [id, own.ours ?? own.theirs];
        const [ours, theirs] = [own.ours.attributes.name, own.theirs.attributes.name];
        const side =
          winnerOf(mapThree(own, (section) => section?.attributes.id)) ??
          winnerOf(mapThree(own, (section) => section?.attributes.name)) ??
          this.merge.conflicts.decide(`the section of slide "${title}"`, ours, theirs);
        return [id, own[side]];
      }),
    );
  }

  #index(slide: ListedSlide): void {
    const { ours } = slide.entity;
    if (ours === undefined || slide.keptBy) return;
    const graph = graphOf(this.merge.packs.ours);
    const owned = ["notesSlide", "comments", "vmlDrawing"].flatMap((kind) => graph.targets(ours, kind));
    for (const name of [ours, ...owned]) this.#byOurPart.set(name, slide);
  }
}
