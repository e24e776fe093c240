import type { XmlElement } from "../../xml/tree.ts";
import type { OfficeMeaning } from "./meaning.ts";
import { PACKAGE_ROOT } from "./relationships.ts";

const KINDS = ["coreProperties", "extendedProperties", "customProperties"];
/** What a person sets. A save rewrites the other core and extended properties. */
const AUTHORED = new Set([
  ...["title", "subject", "creator", "keywords", "description", "category", "contentStatus"],
  ...["identifier", "language", "version", "Company", "Manager", "HyperlinkBase"],
]);

export function readProperties(meaning: OfficeMeaning): Record<string, string> {
  const parts = KINDS.flatMap((kind) => meaning.graph.targets(PACKAGE_ROOT, kind));
  const elements = parts.flatMap((name) => meaning.open(name).elements());
  return Object.fromEntries(
    elements.flatMap((element) => {
      const label = propertyLabel(element);
      return label && element.text.trim() ? [[label, element.text.trim()]] : [];
    }),
  );
}

export function propertyLabel({ name, localName, attributes }: XmlElement): string | undefined {
  if (name === "op:property") return `custom ${attributes.name}`;
  return AUTHORED.has(localName) ? localName.toLowerCase() : undefined;
}
