import { Conflicts } from "../../../align/conflicts.ts";
import type { Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { reportSlides } from "../../slides/merge/slide-list.ts";
import { withLabels, withRivals } from "./marks.ts";
import { PresentationMerge } from "./presentation-merge.ts";

export { check } from "./check.ts";

export function merge(packs: Three<Package>, conflicts: Conflicts): Package {
  const first = new PresentationMerge(packs, conflicts);
  let merged = first.run();
  const { slides } = first.deck;
  const disputed = new Set(slides.filter((slide) => slide.conflicts.length).map(({ id }) => id));
  if (disputed.size)
    merged = withRivals(merged, new PresentationMerge(packs, new Conflicts("theirs")).run(), disputed);
  reportSlides(slides, conflicts);
  return withLabels(merged, slides);
}
