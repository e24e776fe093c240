import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { partsFromTheirs } from "../../common/parts-by-name.ts";
import { CONTENT_TYPES, graphOf } from "../relationships.ts";
import { removeParts } from "../remove-parts.ts";
import { Additions } from "./additions.ts";
import { reachableParts } from "./sweep.ts";

/** Merges by name the parts that no relationship leads to. */
export function mergeLooseParts(merged: Package, packs: Three<Package>, conflicts: Conflicts): Package {
  const loose = mapThree(packs, (pack) => {
    const reachable = reachableParts(pack);
    return pack.parts.filter(
      ({ name }) => !reachable.has(name) && name !== CONTENT_TYPES && !/\.rels$|^\[trash\]\//i.test(name),
    );
  });
  const inUse = reachableParts(merged);
  return revised(merged, (editor) => {
    const additions = new Additions(editor);
    for (const [name, part] of partsFromTheirs(loose, conflicts)) {
      if (!part) removeParts(editor, inUse.has(name) ? [] : [name]);
      else if (merged.part(name) && !inUse.has(name)) editor.put(name, part.data);
      else editor.put(additions.reservePart(name, graphOf(packs.theirs).contentType(name)), part.data);
    }
    additions.commit();
  });
}
