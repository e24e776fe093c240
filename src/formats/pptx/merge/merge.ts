// The merge of PowerPoint presentations. The way in is `merge`, and the stages are:
// 1. Sizes and table columns are made to agree in all versions.
// 2. presentation-merge.ts merges the parts, which pairing.ts has paired. deck.ts merges the list of slides.
// 3. mend.ts brings sections, layouts, themes and comments in line with that list.
// 4. If slides are in conflict, a second merge lets theirs win, and marks.ts adds its copies of those slides.
// check.ts then lists the faults that are left.
import type { Conflicts } from "../../../align/conflicts.ts";
import type { Three } from "../../../align/three.ts";
import { withColumnsAligned } from "../../../flow/merge/table-columns.ts";
import { withRoundingUndone } from "../../../flow/merge/undo-rounding.ts";
import type { Package } from "../../../flow/package.ts";
import { SecondCopyConflicts } from "../../slides/merge/conflicts.ts";
import { reportSlides, standsTwice } from "../../slides/merge/slide-list.ts";
import { PowerPointMeaning } from "../meaning.ts";
import { GEOMETRY } from "./geometry.ts";
import { withLabels, withSecondCopies } from "./marks.ts";
import { PresentationMerge } from "./presentation-merge.ts";
import { TABLES } from "./tables.ts";

export { check } from "./check.ts";

export function merge(inputs: Three<Package>, conflicts: Conflicts): Package {
  const unrounded = withRoundingUndone(inputs, GEOMETRY);
  const packs = withColumnsAligned(unrounded, (pack) => new PowerPointMeaning(pack), TABLES, conflicts);
  const first = new PresentationMerge(packs, conflicts);
  let merged = first.run();
  const { slides } = first.deck;
  const inConflict = new Set(slides.filter(standsTwice).map(({ id }) => id));
  if (inConflict.size) {
    const second = new PresentationMerge(packs, new SecondCopyConflicts(conflicts.choices)).run();
    merged = withSecondCopies(merged, second, inConflict);
  }
  reportSlides(slides, conflicts);
  return withLabels(merged, slides, conflicts);
}
