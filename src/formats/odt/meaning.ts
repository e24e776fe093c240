import type { XmlElement } from "../../xml/tree.ts";
import { OdfMeaning } from "../odf/meaning.ts";
import { isComputedField, isIndexBookmark } from "./derived.ts";

/** Meaning for the outline of a text document, which shows the results of fields in its text. */
export class WriterShownMeaning extends OdfMeaning {
  override isNoise(element: XmlElement): boolean {
    return isIndexBookmark(element) || super.isNoise(element);
  }

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    return name === "xlink:href" && isIndexLink(element) ? undefined : super.resolve(element, name, value);
  }

  override keyWith(element: XmlElement, keyOfChild: (child: XmlElement) => string): string {
    return isComputedField(element)
      ? `${element.name}[${this.attributesOf(element).join(" ")}]`
      : super.keyWith(element, keyOfChild);
  }
}

/** Each refresh of an index renames the bookmarks that its entries lead to. */
export function isIndexLink(element: XmlElement): boolean {
  return (
    /^#(__RefHeading__|_Toc\d)/.test(element.attributes["xlink:href"] ?? "") &&
    element.ancestor("text:index-body") !== undefined
  );
}
