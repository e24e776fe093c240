// What Writer works out by itself. Nobody typed it, so a change in it is no edit.

import type { Package } from "../../flow/package.ts";
import { revised } from "../../flow/package-editor.ts";
import { words } from "../../flow/vocabulary.ts";
import { newContent } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";

/** The entries of a table of contents, a list of figures, an index or a bibliography. */
export const INDEX_BODY = "text:index-body";
export const REFERENCE_FIELDS = words("text:sequence-ref text:bookmark-ref text:reference-ref text:note-ref");
export const BOOKMARKS = words("text:bookmark text:bookmark-start text:bookmark-end");

const COMPUTED_FIELDS = new Set([
  ...REFERENCE_FIELDS,
  ...words(`
    sequence chapter page-variable-get file-name word-count character-count paragraph-count table-count image-count
    object-count modification-date modification-time print-date print-time editing-cycles editing-duration
  `).map((name) => `text:${name}`),
]);

/** Whether a field's content is a cached result. Its attributes say what its author meant. */
export function isComputedField({ name, attributes }: XmlElement): boolean {
  return COMPUTED_FIELDS.has(name) && attributes["text:fixed"] !== "true";
}

/** The label that a heading or a list item had when it was saved. */
export function isCachedLabel({ name }: XmlElement): boolean {
  return name === "text:number";
}

/** Updating a table of contents puts such bookmarks on headings: in Writer, or in Word before an import. */
export function isIndexBookmark({ name, attributes }: XmlElement): boolean {
  return name.startsWith("text:bookmark") && /^(__RefHeading__|_Toc\d)/.test(attributes["text:name"] ?? "");
}

/** The document with just the words that people typed. It is for comparing, not for saving. */
export function typedOnly(pack: Package): Package {
  const root = pack.xml("content.xml");
  const derived = root
    .descendants()
    .filter((element) => element.name === INDEX_BODY || isComputedField(element) || isCachedLabel(element));
  return revised(pack, (editor) =>
    editor.edit(
      root,
      derived.map((element) => newContent(element, "")),
    ),
  );
}
