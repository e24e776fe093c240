// Settings in a user's words, for the messages of conflicts.
import { DELETED } from "../../../align/conflicts.ts";
import { mapSides, mapThree, type Sides, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import { graphOf } from "../../opc/relationships.ts";
import { propertyLabel } from "../../opc/vocabulary.ts";
import { factsOf, summaryOf, termFor } from "../facts.ts";
import { tabsOf } from "./book.ts";

/** Beyond this many facts, only those that differ are told. */
const MOST_FACTS = 8;

export function describeSides(
  versions: Three<readonly XmlElement[]>,
  meanings: Three<OfficeMeaning>,
): Sides<string> {
  const facts = mapThree(versions, (elements, version) => {
    const told = elements.flatMap((element) => summaryOf(element, meanings[version]) ?? []);
    return { told, all: elements.flatMap((element) => factsOf(element, meanings[version])) };
  });
  const areTold = facts.ours.told.join() !== facts.theirs.told.join();
  return mapSides((side) => {
    if (versions[side].length === 0) return versions.base.length ? DELETED : "(none)";
    const { told, all } = facts[side];
    if (areTold && told.length === versions[side].length) return told.join("; ");
    if (all.length <= MOST_FACTS) return all.join("; ") || "(the default)";
    const [before, now] = [new Set(facts.base.all), new Set(all)];
    const lost = facts.base.all.filter((fact) => !now.has(fact)).map((fact) => `no ${fact}`);
    const gained = all.filter((fact) => !before.has(fact));
    const changes = [gained, lost, all].find(({ length }) => length) ?? [];
    const rest = changes.length > MOST_FACTS ? [`and ${changes.length - MOST_FACTS} more`] : [];
    return [...changes.slice(0, MOST_FACTS), ...rest].join("; ");
  });
}

const NAMED = new Map([
  ["definedName", "name"],
  ["sheet", "sheet"],
  ["cellStyle", "style"],
  ["tableStyle", "table style"],
  ["pivotTableDefinition", "pivot table"],
]);

/** Where a user would look for an element. */
export function placeInWorkbook(element: XmlElement, pack: Package): string {
  const { name, localName, attributes, source, root } = element;
  if (NAMED.has(name)) return `the ${NAMED.get(name)} ${attributes.name}`;
  if (root.name === "a:theme") return "the theme";
  if (root.name === "pivotCacheDefinition") return "the data of a pivot table";
  const property =
    root.localName.endsWith("roperties") && propertyLabel(element.ancestor("op:property") ?? element);
  if (property) return `the property ${property}`;
  const sheet = sheetOfPart(source.name, pack);
  if (sheet === undefined) return `the ${termFor(localName)} of the workbook`;
  if (root.name === "c:chartSpace") return `a chart of the sheet ${sheet}`;
  const range = nearestRange(element);
  return range ? `${sheet}!${range.split(" ")[0]}` : `the ${termFor(localName)} of the sheet ${sheet}`;
}

export function sheetOfPart(name: string, pack: Package): string | undefined {
  const targetsOf = (part: string): string[] =>
    graphOf(pack)
      .from(part)
      .map(({ target }) => target);
  // A chart hangs from a drawing, which hangs from the sheet.
  return tabsOf(pack).find(({ part = "" }) =>
    [part, ...targetsOf(part), ...targetsOf(part).flatMap(targetsOf)].includes(name),
  )?.name;
}

function nearestRange(element: XmlElement): string | undefined {
  const { attributes, parent } = element;
  return (
    attributes.ref ?? attributes.sqref ?? element.child("xm:sqref")?.text ?? (parent && nearestRange(parent))
  );
}
