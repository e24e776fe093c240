import type { Draft } from "../../../flow/draft.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf } from "../../opc/relationships.ts";
import { removeParts } from "../../opc/remove-parts.ts";

/** Excel works out the order of calculation again when the part is missing. */
export function dropCalculationChain(draft: Draft): void {
  removeParts(draft, graphOf(draft.pack).targets(mainPartOf(draft.pack), "calcChain"));
}
