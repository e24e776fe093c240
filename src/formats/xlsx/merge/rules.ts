// How the merge of trees treats the children of each element: as a set, and known by what, or as one whole.
import type { MatchKey } from "../../../align/entities.ts";
import type { Three } from "../../../align/three.ts";
import type { Meaning } from "../../../flow/meaning.ts";
import type { MergeRule, SetRule } from "../../../flow/merge/profile.ts";
import { setBy, WHOLE } from "../../../flow/merge/rules.ts";
import { words } from "../../../flow/vocabulary.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { CHILD_ORDER } from "./schema.ts";
import { styleNameOf } from "./style-importer.ts";

const attribute =
  (name: string) =>
  ({ attributes }: XmlElement): string | undefined =>
    attributes[name];
const by = (name: string): SetRule => setBy(attribute(name));
const BY_NAME = setBy(({ name }) => name);

/** By local name. */
const RULES = new Map<string, MergeRule>([
  ["sheets", { ...by("name"), isOrdered: true }],
  ["definedNames", setBy(({ attributes }) => `${attributes.localSheetId} ${attributes.name?.toLowerCase()}`)],
  ["cellStyles", setBy(styleNameOf)],
  ["tableStyles", by("name")],
  ["protectedRanges", by("name")],
  ["ignoredErrors", by("sqref")],
  ["commentList", by("ref")],
  ["hyperlinks", by("ref")],
  ["ThreadedComments", by("id")],
  ["rowBreaks", by("id")],
  ["colBreaks", by("id")],
  ["personList", { ...by("id"), keepsDeleted: true }],
  ["mergeCells", setBy(({ attributes }) => attributes.ref?.split(":")[0])],
  ["comments", BY_NAME],
  // A renamed column keeps its id, and two new ones may have got the same.
  [
    "tableColumns",
    { kind: "set", identity: { passes: [attribute("name"), attribute("id")], added: attribute("name") } },
  ],
  // Formulas refer to other workbooks by their position in this list.
  ...words("externalReferences cfRule from to text sortState filterColumn").map(
    (name): [string, MergeRule] => [name, WHOLE],
  ),
]);
const RANGED_LISTS = new Set(words("dataValidations conditionalFormattings sparklineGroups"));

/** `meanings` must be the lenient ones, so that a side effect does not change what an element is taken for. */
export function workbookRuleFor(
  { name, localName }: XmlElement,
  meanings: Three<Meaning>,
): MergeRule | undefined {
  const whole: MatchKey<XmlElement> = (element, version) => element.name + meanings[version].keyOf(element);
  const withoutRange: MatchKey<XmlElement> = (element, version) => {
    const facts = meanings[version].attributesOf(element).filter((fact) => !fact.startsWith("sqref="));
    const children = element.elements().filter((child) => child.name !== "xm:sqref");
    return [element.name, ...facts, ...children.map((child) => meanings[version].keyOf(child))].join();
  };
  const place = (element: XmlElement): string =>
    `${element.name} ${element.attributes.sqref ?? element.descendants("xm:sqref")[0]?.text}`;
  const order = CHILD_ORDER.get(name);
  if (order || RANGED_LISTS.has(localName)) {
    // One range may have several conditional formats.
    const added: MatchKey<XmlElement> = (element, version) =>
      element.localName === "conditionalFormatting" ? whole(element, version) : place(element);
    const ranged: MatchKey<XmlElement> = (element, version) =>
      order && element.name !== "conditionalFormatting" ? element.name : whole(element, version);
    return { kind: "set", identity: { passes: [ranged, withoutRange, place], added }, order };
  }
  if (/^(tableParts|pivotCaches|conditionalFormatting)$/.test(localName)) {
    const kind = ({ name, attributes }: XmlElement): string => `${name} ${attributes.type}`;
    const passes = localName === "conditionalFormatting" ? [whole, kind] : [whole];
    return { kind: "set", identity: { passes, added: whole }, order: ["*", "xm:sqref", "extLst"] };
  }
  if (name === "xdr:wsDr") {
    const label = (anchor: XmlElement): string | undefined =>
      anchor.descendants("xdr:cNvPr")[0]?.attributes.name;
    return { kind: "set", identity: { passes: [whole, label], added: whole } };
  }
  if (/^c:(num|str)Cache$/.test(name))
    return {
      ...setBy(({ name, attributes }) => `${name} ${attributes.idx}`),
      order: words("c:formatCode c:ptCount c:pt *"),
    };
  if (name === "autoFilter")
    return {
      ...setBy(({ name, attributes }) => `${name} ${attributes.colId}`),
      order: ["filterColumn", "*"],
    };
  return name.startsWith("a:") ? undefined : RULES.get(localName);
}
