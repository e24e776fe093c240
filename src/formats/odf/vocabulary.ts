// What is save noise in any OpenDocument package. flow/vocabulary.ts explains the fields.
import { vocabularyOf, words } from "../../flow/vocabulary.ts";
import type { XmlElement } from "../../xml/tree.ts";

export const ODF = vocabularyOf({
  noise: words(
    "text:soft-page-break @officeooo:rsid @officeooo:paragraph-rsid office:text@text:use-soft-page-breaks",
  ),
  bookkeeping: words(`
    @xml:id @text:id @draw:id @text:change-id @office:version
    office:annotation@office:name office:annotation-end@office:name
    text:sequence-decls office:font-face-decls office:automatic-styles`),
  optional: words("text:span style:text-properties style:paragraph-properties office:scripts"),
  unordered: ["office:styles"],
  terms: {
    p: "paragraph",
    h: "heading",
    a: "link",
    href: "",
    span: "text",
    "style-name": "format",
    annotation: "comment",
    frame: "picture or frame",
    "text:change": "tracked deletion",
    "text:change-start": "start of a tracked change",
    "text:change-end": "end of a tracked change",
    "text:sequence": "caption number",
    "text:sequence-ref": "cross-reference",
    "text:bookmark-ref": "cross-reference",
    "text:reference-ref": "cross-reference",
    "text:note-ref": "cross-reference",
    "office:annotation-end": "end of a comment",
    "draw:page": "slide",
    "draw:image": "picture",
    "draw:rect": "rectangle",
    "draw:custom-shape": "shape",
    "draw:g": "group",
    "anim:par": "animation",
    "style:text-properties": "",
    "style:paragraph-properties": "",
    "z-index": "stacking order",
  },
  paragraphs: words("text:p text:h"),
  anchors: words(`
    office:annotation office:annotation-end text:bookmark text:bookmark-start text:bookmark-end
    text:reference-mark text:reference-mark-start text:reference-mark-end`),
  commentAnchors: words("office:annotation office:annotation-end"),
  wrappers: words("text:span text:a text:meta"),
  textHolders: words("text:p text:h text:span text:a text:meta"),
});

/** Parts that a save rewrites by itself, and that nothing needs. */
export const NOISE_PARTS = /^Thumbnails\/|(^|\/)layout-cache$/;

/** Parts that a save rewrites by itself, but that hold view settings, indexes or previews which are in use. */
export const BOOKKEEPING_PARTS =
  /^(mimetype|META-INF\/manifest\.xml|ObjectReplacements\/.*)$|(^|\/)(settings\.xml|meta\.xml|manifest\.rdf)$|^Configurations2\/accelerator\//;

/** What a person sets. A save rewrites the rest of meta.xml. */
const AUTHORED = new Set([
  "dc:title",
  "dc:subject",
  "dc:description",
  "meta:keyword",
  "meta:initial-creator",
]);

/** What a document property is called. Undefined for one that no person sets. */
export function propertyLabel({ name, localName, attributes }: XmlElement): string | undefined {
  if (name === "meta:user-defined") return `custom ${attributes["meta:name"]}`;
  return AUTHORED.has(name) ? localName.replace("initial-", "") : undefined;
}
