import type { OfficeMeaning } from "./meaning.ts";
import { PACKAGE_ROOT } from "./relationships.ts";
import { propertyLabel } from "./vocabulary.ts";

const KINDS = ["coreProperties", "extendedProperties", "customProperties"];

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
