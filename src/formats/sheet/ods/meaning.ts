import type { XmlElement } from "../../../xml/tree.ts";
import { type Vocabulary, words } from "../../common/vocabulary.ts";
import { OdfMeaning } from "../../odf/meaning.ts";
import { ODF } from "../../odf/vocabulary.ts";

export const ODS_VOCABULARY: Vocabulary = {
  ...ODF,
  bookkeeping: new Set([
    ...ODF.bookkeeping,
    // A header's date and time are filled in afresh on every save.
    ...words("@calcext:value-type text:date@text:date-value text:time@text:time-value"),
  ]),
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

  override keyOf(element: XmlElement): string {
    const isClock = element.name === "text:date" || element.name === "text:time";
    if (isClock && element.ancestor("style:master-page") && element.attributes["text:fixed"] !== "true")
      return element.name;
    return super.keyOf(element);
  }
}
