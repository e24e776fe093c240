import type { XmlElement } from "../../xml/tree.ts";
import { type Vocabulary, words } from "../common/vocabulary.ts";
import { OdfMeaning } from "../odf/meaning.ts";
import { ODF } from "../odf/vocabulary.ts";

export const ODS_VOCABULARY: Vocabulary = {
  ...ODF,
  bookkeeping: new Set([...ODF.bookkeeping, "@calcext:value-type"]),
  optional: new Set([...ODF.optional, ...words("table:named-expressions style:table-row-properties")]),
};

/** Meaning in an OpenDocument spreadsheet. */
export class SpreadsheetMeaning extends OdfMeaning {
  override readonly vocabulary = ODS_VOCABULARY;

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    // An automatic height follows the fonts and the screen.
    const isAutomatic = element.attributes["style:use-optimal-row-height"] === "true";
    if (isAutomatic && name.endsWith("row-height")) return undefined;
    if (name === "fo:break-before" && value === "auto") return undefined;
    return super.resolve(element, name, value);
  }
}

export function isSheet({ name, parent }: XmlElement): boolean {
  return name === "table:table" && parent?.name === "office:spreadsheet";
}
