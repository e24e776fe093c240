import { keepInOrder } from "../../../align/sequence.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { groupBy } from "../../../support/collections.ts";
import { newContent, newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { presentationOf, slidesOf } from "./deck.ts";

/** Sections divide the slides in their order. A slide that is out of order joins the section before it. */
export function fillSections(
  editor: PackageEditor,
  wanted: ReadonlyMap<string, XmlElement | undefined>,
): void {
  const sections = presentationOf(editor.pack).descendants("p14:section");
  const placeBy = (attribute: string, model: XmlElement | undefined): number =>
    sections.findIndex(({ attributes }) => model && attributes[attribute] === model.attributes[attribute]);
  const slides = slidesOf(editor.pack).map(({ id }) => {
    const byId = placeBy("id", wanted.get(id));
    return { id, section: byId < 0 ? placeBy("name", wanted.get(id)) : byId };
  });
  const ranks = new Map(slides.toSorted((a, b) => a.section - b.section).map((slide, rank) => [slide, rank]));
  const inOrder = keepInOrder(
    Int32Array.from(slides, (slide) => (slide.section < 0 ? -1 : (ranks.get(slide) ?? -1))),
  );
  let current = 0;
  const members = groupBy(slides.entries(), ([index, { section }]) => {
    if (inOrder[index] !== -1) current = section;
    return current;
  });
  sections.forEach((section, index) => {
    const list = section.child("p14:sldIdLst");
    const ids = (members.get(index) ?? []).map(([, { id }]) => id);
    const listed = list?.elements().map(({ attributes }) => attributes.id);
    if (!list || ids.join() === listed?.join()) return;
    editor.edit(list, newContent(list, ids.map((id) => newElement(list, "p14:sldId", { id })).join("")));
  });
}
