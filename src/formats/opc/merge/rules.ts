import type { XmlElement } from "../../../xml/tree.ts";
import { words } from "../../common/vocabulary.ts";
import type { MergeRule } from "../../merge/profile.ts";
import { setBy, WHOLE } from "../../merge/rules.ts";
import { propertyLabel } from "../properties.ts";

const PROPERTIES = setBy(propertyLabel);
const EXTENSIONS = setBy(({ attributes }) => attributes.uri);

const RULES = new Map<string, MergeRule>([
  ["cp:coreProperties", PROPERTIES],
  ["ep:Properties", PROPERTIES],
  ["op:Properties", PROPERTIES],
  // A choice and its fallback have to stay in step.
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
