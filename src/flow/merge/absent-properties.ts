import { mapThree, type Three } from "../../align/three.ts";
import { newElement } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { ElementMerger } from "./element-merger.ts";

/**
 * Merges an element that only holds properties, and that a version leaves out because it has none.
 * Undefined for anything else.
 */
export function mergeAbsentProperties(
  tree: ElementMerger,
  versions: Three<readonly XmlElement[]>,
  parent: XmlElement,
): string | undefined {
  const lists = Object.values(versions);
  const holders = lists.flat();
  const [holder] = holders;
  const isBare = ({ name, attributes }: XmlElement): boolean =>
    name === holder?.name && Object.keys(attributes).length === 0;
  const isMissingFromOne = holders.length === 2 && lists.every(({ length }) => length <= 1);
  if (!holder || !isMissingFromOne || !holders.every(isBare)) return undefined;
  const rule = tree.profile.ruleFor(mapThree(versions, () => holder));
  if (rule?.kind !== "fields") return undefined;
  const properties = mapThree(versions, ([own]) => own?.elements() ?? []);
  const merged = tree.mergeChildren(properties, parent, rule);
  return newElement(parent, holder.name, {}, merged.map(({ markup }) => markup).join(""));
}
