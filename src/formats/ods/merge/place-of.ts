import { inWords } from "../../../flow/named-settings.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { addressesToA1 } from "../formula.ts";
import { isSheet } from "../meaning.ts";

export const CONDITIONAL_FORMAT = "calcext:conditional-format";
export const TARGET = "calcext:target-range-address";

const NOUNS = new Map([
  ["table:named-range", "name"],
  ["table:named-expression", "name"],
  ["table:database-range", "filter or database range"],
  ["table:data-pilot-table", "pivot table"],
  ["table:content-validation", "validation"],
  ["style:map", "conditional format"],
  ["draw:frame", "chart or picture"],
  ["chart:chart", "chart"],
  [CONDITIONAL_FORMAT, "conditional format"],
]);

/** Where a user would look for a setting of the workbook. */
export function placeOfSetting(element: XmlElement): string {
  let thing: XmlElement | undefined = element;
  while (thing && !NOUNS.has(thing.name)) thing = thing.parent;
  thing ??= element;
  const { attributes } = thing;
  if (isSheet(thing)) return `the sheet ${attributes["table:name"]}`;
  const noun = NOUNS.get(thing.name) ?? inWords(thing.name);
  const range = attributes[TARGET] ?? attributes["table:target-range-address"];
  if (range) return `the ${noun} of ${addressesToA1(range)}`;
  // A save makes up the names of validations.
  if (noun === "validation") return "a validation";
  const sheet = thing.ancestor("table:table")?.attributes["table:name"];
  const name = attributes["table:name"] ?? attributes["draw:name"];
  return ["the", noun, name, sheet && `in the sheet ${sheet}`].filter(Boolean).join(" ");
}
