// The faults that a merge could give a presentation.
import { duplicateFaults } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { checkOffice } from "../../opc/merge/check.ts";
import { graphOf } from "../../opc/relationships.ts";
import { slidesOf } from "./deck.ts";
import { designEntries, unlistedDesigns } from "./designs.ts";
import { danglingIn } from "./shapes.ts";
import { isRagged } from "./tables.ts";

export function check(pack: Package): string[] {
  const graph = graphOf(pack);
  const slides = slidesOf(pack);
  const slideFaults = slides.flatMap(({ part }) => {
    const root = pack.optionalXml(part);
    const layouts = graph.targets(part, "slideLayout");
    const isOnOneMaster = layouts.length === 1 && graph.targets(layouts[0] ?? "", "slideMaster").length === 1;
    return [
      ...(isOnOneMaster ? [] : ["a slide does not have exactly one layout and master"]),
      ...(graph.targets(part, "notesSlide").length > 1 ? ["a slide has two notes pages"] : []),
      ...(root ? shapeFaults(root) : []),
    ];
  });
  const entries = slides.map(({ entry }) => entry);
  return [
    ...checkOffice(pack),
    ...duplicateFaults(entries, "id"),
    ...duplicateFaults(designEntries(pack), "id"),
    ...unlistedDesigns(pack).map(() => "a layout or a master is not listed"),
    ...slideFaults,
  ];
}

function shapeFaults(slide: XmlElement): string[] {
  // A fallback repeats its choice's id, and an embedded object's picture has none of its own.
  const heads = slide
    .descendants("p:cNvPr")
    .filter((head) => !head.ancestor("mc:Fallback") && !head.ancestor("p:oleObj"));
  return [
    ...duplicateFaults(heads, "id"),
    ...danglingIn(slide).map(() => "an animation or a connector refers to a missing shape"),
    ...(slide.descendants("a:tbl").some(isRagged) ? ["a table's rows do not fit its columns"] : []),
  ];
}
