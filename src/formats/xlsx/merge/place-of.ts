import type { Package } from "../../../flow/package.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { propertyLabel } from "../../opc/properties.ts";
import { graphOf } from "../../opc/relationships.ts";
import { termFor } from "../facts.ts";
import { tabsOf } from "./book.ts";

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
