import type { MergeRule } from "../../../flow/merge/profile.ts";
import { setBy, WHOLE } from "../../../flow/merge/rules.ts";
import { words } from "../../../flow/vocabulary.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { propertyLabel } from "../vocabulary.ts";

const PROPERTIES = setBy(propertyLabel);
const EXTENSIONS = setBy(({ attributes }) => attributes.uri);

const RULES = new Map<string, MergeRule>([
  ["cp:coreProperties", PROPERTIES],
  ["ep:Properties", PROPERTIES],
  ["op:Properties", PROPERTIES],
  // Markup Compatibility (ECMA-376 Part 3): a choice and its fallback have to stay in step.
  ["mc:AlternateContent", WHOLE],
  ...words("m:oMath m:oMathPara a:custGeom a:prstGeom dgm:relIds").map((name): [string, MergeRule] => [
    name,
    WHOLE,
  ]),
]);

/** How the elements that all Office formats share merge. */
export function officeRuleFor({ name, localName }: XmlElement): MergeRule | undefined {
  return localName === "extLst" ? EXTENSIONS : RULES.get(name);
}

/** A tenth of a millimetre. */
const ROUNDING_IN_EMU = 3600;

/** How far a save may move a measure by rounding, in its own unit. It is -1 for other attributes. */
export function roundingOf(element: string, attribute: string): number {
  return /^(a:(off|ext|chOff|chExt)|wp:extent)$/.test(element) && /^c?[xy]$/.test(attribute)
    ? ROUNDING_IN_EMU
    : -1;
}
