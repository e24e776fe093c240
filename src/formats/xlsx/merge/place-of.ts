import type { XmlElement } from "../../../xml/tree.ts";
import type { Package } from "../../common/package.ts";
import { graphOf } from "../../opc/relationships.ts";
import { tabsOf } from "./book.ts";

const NAMED = new Map([
  ["definedName", "name"],
  ["sheet", "sheet"],
  ["cellStyle", "style"],
]);

/** Where a user would look for an element. Undefined if it has no name and belongs to no sheet. */
export function placeInWorkbook(element: XmlElement, pack: Package): string | undefined {
  const { name, localName, attributes, source } = element;
  if (NAMED.has(name)) return `the ${NAMED.get(name)} ${attributes.name}`;
  const targetsOf = (part: string): string[] =>
    graphOf(pack)
      .from(part)
      .map(({ target }) => target);
  // A chart hangs from a drawing, which hangs from the sheet.
  const tab = tabsOf(pack).find(({ part = "" }) =>
    [part, ...targetsOf(part), ...targetsOf(part).flatMap(targetsOf)].includes(source.name),
  );
  if (!tab) return undefined;
  if (element.root.name === "c:chartSpace") return `a chart of the sheet ${tab.name}`;
  const range = nearestRange(element);
  return range ? `${tab.name}!${range.split(" ")[0]}` : `${localName} of the sheet ${tab.name}`;
}

function nearestRange({ attributes, parent }: XmlElement): string | undefined {
  return attributes.ref ?? attributes.sqref ?? (parent && nearestRange(parent));
}
