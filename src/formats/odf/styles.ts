// ODF has no direct formatting. What a user formats by hand becomes an automatic style, with a made-up name such as
// P1, that holds only in its own part.
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";

const indexes = new WeakMap<XmlElement, ReadonlyMap<string, XmlElement>>();

/** Whether an attribute names a style. An automatic style's name changes with every save. */
export function isStyleReference(attribute: string): boolean {
  return (
    /(style|page-layout)-name$|:style-override$|-text-style$/.test(attribute) &&
    attribute !== "style:parent-style-name"
  );
}

/** The automatic style of that name in the same part as `user`. */
export function automaticStyle(user: XmlElement, name: string): XmlElement | undefined {
  const styles = user.root.child("office:automatic-styles");
  return styles && stylesIn(styles).get(name);
}

export function stylesIn(container: XmlElement): ReadonlyMap<string, XmlElement> {
  return cached(
    indexes,
    container,
    () => new Map(container.elements().map((style) => [style.attributes["style:name"] ?? "", style])),
  );
}

export const WRITING_MODE = "style:writing-mode";

/** LibreOffice spells out that shapes' text runs left to right on every other save. */
export function statesDefaultDirection({ name, attributes, parent }: XmlElement): boolean {
  const isOfShapes =
    parent?.name === "style:default-style" && parent.attributes["style:family"] === "graphic";
  return isOfShapes && name === "style:paragraph-properties" && attributes[WRITING_MODE] === "lr-tb";
}
