import { mapThree, type Three } from "../align/three.ts";
import { revised } from "../formats/common/draft.ts";
import type { Package } from "../formats/common/package.ts";
import type { Conflicts } from "../formats/merge/conflicts.ts";
import { partsFromTheirs } from "../formats/merge/parts-by-name.ts";

export function merge(packs: Three<Package>, conflicts: Conflicts): Package {
  return revised(packs.ours, (draft) => {
    for (const [name, part] of partsFromTheirs(
      mapThree(packs, ({ parts }) => parts),
      conflicts,
    )) {
      if (part) draft.put(name, part.data);
      else draft.remove(name);
    }
  });
}

export function check(): string[] {
  return [];
}
