import type { PackageEditor } from "../../../flow/package-editor.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf } from "../../opc/relationships.ts";
import { removeParts } from "../../opc/remove-parts.ts";

/** Excel works out the order of calculation again when the part is missing. */
export function dropCalculationChain(editor: PackageEditor): void {
  removeParts(editor, graphOf(editor.pack).targets(mainPartOf(editor.pack), "calcChain"));
}
