import type { XmlElement } from "../../../xml/tree.ts";

/** How many columns these cells or column definitions stand for. */
export function widthOf(elements: readonly XmlElement[]): number {
  return elements.reduce(
    (sum, { attributes }) => sum + Number(attributes["table:number-columns-repeated"] ?? 1),
    0,
  );
}
