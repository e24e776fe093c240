import type { Conflicts } from "../../../align/conflicts.ts";
import type { Three } from "../../../align/three.ts";
import { withColumnsAligned } from "../../../flow/merge/table-columns.ts";
import { withRoundingUndone } from "../../../flow/merge/undo-rounding.ts";
import type { Package } from "../../../flow/package.ts";
import { RivalConflicts } from "../../slides/merge/conflicts.ts";
import { reportSlides, standsTwice } from "../../slides/merge/slide-list.ts";
import { PowerPointMeaning } from "../meaning.ts";
import { GEOMETRY } from "./geometry.ts";
import { withLabels, withRivals } from "./marks.ts";
import { PresentationMerge } from "./presentation-merge.ts";
import { TABLES } from "./tables.ts";

export { check } from "./check.ts";

export function merge(inputs: Three<Package>, conflicts: Conflicts): Package {
  const steady = withRoundingUndone(inputs, GEOMETRY);
  const packs = withColumnsAligned(steady, (pack) => new PowerPointMeaning(pack), TABLES, conflicts);
  const first = new PresentationMerge(packs, conflicts);
  let merged = first.run();
  const { slides } = first.deck;
  const disputed = new Set(slides.filter(standsTwice).map(({ id }) => id));
  if (disputed.size) {
    const rivals = new PresentationMerge(packs, new RivalConflicts(conflicts.choices)).run();
    merged = withRivals(merged, rivals, disputed);
  }
  reportSlides(slides, conflicts);
  return withLabels(merged, slides, conflicts);
}
