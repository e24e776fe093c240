import type { XmlElement } from "../../xml/tree.ts";
import { OdfMeaning } from "../odf/meaning.ts";

/** Meaning in an OpenDocument presentation or drawing. */
export class ImpressMeaning extends OdfMeaning {
  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    // Both follow from the slide's position.
    if (name === "draw:page-number") return undefined;
    if (element.name === "draw:page" && name === "draw:name" && /^(page|Slide ?)\d+$/.test(value))
      return undefined;
    // Resolved first even for a preview, so that its part counts as covered.
    const meaning = super.resolve(element, name, value);
    return name === "xlink:href" && isTablePreview(element) ? "preview" : meaning;
  }
}

/** Each save draws a picture of a table anew, for programs that know no tables. */
function isTablePreview({ name, parent }: XmlElement): boolean {
  return name === "draw:image" && parent?.child("table:table") !== undefined;
}
