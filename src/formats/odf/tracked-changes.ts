// ODF keeps a record of each tracked change at the top of the text, in `text:tracked-changes`. The text itself has
// only marks, which cite the record by its id.
import { withRole } from "../../flow/inline-text.ts";
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";

const regionsByBody = new WeakMap<XmlElement, ReadonlyMap<string | undefined, XmlElement>>();

/** The record of the tracked change that a mark in the text belongs to. */
export function changedRegionOf(mark: XmlElement): XmlElement | undefined {
  const body = mark.ancestor("office:text");
  if (!body) return undefined;
  const regions = cached(regionsByBody, body, () => {
    const all = body.child("text:tracked-changes")?.elements() ?? [];
    return new Map(
      all.map((region) => [region.attributes["text:id"] ?? region.attributes["xml:id"], region]),
    );
  });
  return regions.get(mark.attributes["text:change-id"]);
}

export function changeMarkText(mark: XmlElement): string | undefined {
  const region = changedRegionOf(mark);
  const deletion = region?.child("text:deletion");
  if (deletion && mark.name === "text:change") {
    const paragraphs = deletion.elements().filter(({ name }) => name !== "office:change-info");
    return withRole("deleted", paragraphs.map(({ text }) => text).join(" ¶ "));
  }
  if (!deletion && !region?.child("text:insertion")) return undefined;
  const [opening, closing] = withRole(deletion ? "deleted" : "inserted", " ").split(" ");
  return mark.name === "text:change-start" ? opening : closing;
}
