import type { BlockRole } from "../../../flow/merge/profile.ts";
import type { XmlElement } from "../../../xml/tree.ts";

/** Impress often writes each bullet as a list of its own. */
export function roleOf({ name, parent }: XmlElement): BlockRole | undefined {
  if (name === "table:table-row") return { kind: "row" };
  const isInOutline = name === "text:p" && parent?.parent?.attributes["presentation:class"] === "outline";
  return isInOutline || name === "text:list" || name === "text:list-item" ? { kind: "item" } : undefined;
}
