import { attributeEdits } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { PackageEditor } from "../package-editor.ts";
import { FreshIds } from "./fresh-ids.ts";

/** Each element whose value of `attribute` an earlier one has too. */
export function repeatsOf(elements: readonly XmlElement[], attribute: string): XmlElement[] {
  const seen = new Set<string | undefined>();
  return elements.filter(({ attributes }) => {
    const id = attributes[attribute];
    return id !== undefined && seen.size === seen.add(id).size;
  });
}

/** Renumbers repeats of an id that nothing refers to. */
export function makeUnique(editor: PackageEditor, elements: readonly XmlElement[], attribute: string): void {
  const fresh = new FreshIds(elements.flatMap(({ attributes }) => attributes[attribute] ?? []));
  for (const element of repeatsOf(elements, attribute)) {
    editor.edit(
      element,
      attributeEdits(element, { [attribute]: fresh.like(element.attributes[attribute] ?? "") }),
    );
  }
}

/** A fault for each repeat, for a format's check. */
export function duplicateFaults(elements: readonly XmlElement[], attribute: string): string[] {
  return repeatsOf(elements, attribute).map(({ name }) => `two ${name} elements have the same ${attribute}`);
}
