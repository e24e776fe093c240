import { mapThree, type Three } from "../../../../align/three.ts";
import type { Package } from "../../../../flow/package.ts";
import { revised } from "../../../../flow/package-editor.ts";
import { removal } from "../../../../xml/edits.ts";
import { Inheritance, isSavedByLibreOffice } from "../../derived/restated.ts";
import { isInGlossary, storiesOf } from "../../stories.ts";

/** Whether a side was saved by another application than the base, which spells everything anew. */
function areRespelled(packs: Three<Package>): boolean {
  return new Set(Object.values(packs).map(isSavedByLibreOffice)).size > 1;
}

/** Takes out of each version the formatting that only repeats its styles, if their applications differ in that. */
export function withoutRestatedFormatting(packs: Three<Package>): Three<Package> {
  if (!areRespelled(packs)) return packs;
  return mapThree(packs, (pack) =>
    revised(pack, (editor) => {
      const inheritance = new Inheritance(pack);
      for (const root of storiesOf(pack).filter((story) => !isInGlossary(story)))
        editor.edit(root, inheritance.restatedIn(root).map(removal));
    }),
  );
}
