import type { XmlElement } from "../../../xml/tree.ts";
import { bookmarkNameOf } from "../bookmarks.ts";
import { type Field, fieldsIn, isLocked } from "./fields.ts";

/** A table of contents, a list of figures, an index or a table of authorities. */
export interface Listing {
  readonly field: Field;
  /** The paragraphs of the result. The first may also hold the instruction, and the last may hold the field's end. */
  readonly entries: readonly XmlElement[];
}

/** Word makes these for a table of contents, a copy and a followed link, and LibreOffice for a table of contents. */
const AUTOMATIC_BOOKMARK = /^(_Toc\d+|_Hl[kt]\d+|__RefHeading__.*)$/;

export function isAutomaticBookmark(element: XmlElement): boolean {
  return element.name.startsWith("w:bookmark") && AUTOMATIC_BOOKMARK.test(bookmarkNameOf(element) ?? "");
}

export function isListing(field: Field): boolean {
  return /^(TOC|INDEX|TOA)$/.test(field.type) && !isLocked(field);
}

function isSectionBreak(paragraph: XmlElement | undefined): boolean {
  return paragraph?.child("w:pPr", "w:sectPr") !== undefined && paragraph.descendants("w:t").length === 0;
}

export function listingsIn(root: XmlElement): Listing[] {
  return fieldsIn(root)
    .filter(isListing)
    .flatMap((field) => {
      const [first, last] = [field.separator?.ancestor("w:p"), field.end.ancestor("w:p")];
      if (!first?.parent || !last) return [];
      const blocks = first.parent.elements("w:p");
      // Word ends the field at the start of the next paragraph, which is the author's.
      const entries = blocks.filter(
        (block) =>
          block.start >= first.start &&
          (block.end <= last.start ||
            (block === last && last.descendants("w:t").some(({ start }) => start < field.end.start))),
      );
      // An index in columns stands between two section breaks, which hold the author's page setup.
      if (isSectionBreak(entries[0])) entries.shift();
      if (isSectionBreak(entries.at(-1))) entries.pop();
      return entries.length ? { field, entries } : [];
    });
}
