// What counts as a change in a spreadsheet. Each of the three meanings overlooks more than the one before.
import { type Vocabulary, words } from "../../flow/vocabulary.ts";
import { type XmlElement, XmlError } from "../../xml/tree.ts";
import { OdfMeaning } from "../odf/meaning.ts";
import { ODF } from "../odf/vocabulary.ts";
import { followsCells, isAutomaticLayout } from "./charts.ts";
import { isAnonymous } from "./database-ranges.ts";
import { BASE_CELL, baseCellOf, referenceKind, relativeTo } from "./formula.ts";
import { CONTENT, STYLE_NAME } from "./names.ts";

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

  /** What the style that `user` calls `name` stands for. */
  keyOfStyle(user: XmlElement, name: string): string {
    return this.resolve(user, STYLE_NAME, name) ?? "";
  }
}

/** For a merge. It leaves out the body, which is merged by itself, and what follows from cells or from a save. */
export class CalcMergeMeaning extends SpreadsheetMeaning {
  override isNoise(element: XmlElement): boolean {
    if (element.name === "office:body") return element.source.name === CONTENT;
    return followsCells(element) || super.isNoise(element);
  }

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    if (isAutomaticLayout(element, name) || name.endsWith(BASE_CELL)) return undefined;
    // Each save numbers the validations afresh, and works out in which cell a shape of a given size ends.
    if (name === "table:name" && element.name === "table:content-validation") return undefined;
    if (name === "table:name" && isAnonymous(element)) return undefined;
    if (name.startsWith("table:end-") && element.attributes["svg:width"]) return undefined;
    const base = referenceKind(name) && baseCellOf(element);
    if (!base) return super.resolve(element, name, value);
    return relativeTo(referenceKind(name) === "formula" ? value : `[${value}]`, base);
  }
}

/** For the grid, which is read before it is known which changes to references are mere shifts. */
export class GridMeaning extends CalcMergeMeaning {
  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    return referenceKind(name) ? undefined : super.resolve(element, name, value);
  }
}

export function spreadsheetIn(root: XmlElement): XmlElement {
  const spreadsheet = root.child("office:body", "office:spreadsheet");
  if (!spreadsheet) throw new XmlError("content.xml holds no spreadsheet");
  return spreadsheet;
}

export function isSheet({ name, parent }: XmlElement): boolean {
  return name === "table:table" && parent?.name === "office:spreadsheet";
}
