import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { attributeEdits, removal } from "../../../xml/edits.ts";
import { storiesOf } from "../stories.ts";
import { fieldsIn, hasDerivedResult } from "./fields.ts";
import { isListing } from "./listings.ts";

/** The document without derived results, instructions and link targets. It is for reading, never for saving. */
export function typedOnly(pack: Package): Package {
  return revised(pack, (editor) => {
    for (const root of storiesOf(pack)) {
      const derived = fieldsIn(root).filter((field) => isListing(field) || hasDerivedResult(field));
      const results = root
        .descendants("w:t")
        .filter(({ start }) => derived.some(({ begin, end }) => start > begin.start && start < end.end));
      editor.edit(root, [...results, ...root.descendants("w:instrText")].map(removal));
      for (const element of root.descendantsNamed(["w:hyperlink", "w:fldSimple"]))
        editor.edit(root, attributeEdits(element, { "r:id": undefined, "w:instr": undefined }));
    }
  });
}
