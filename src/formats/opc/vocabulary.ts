// What is save noise in any Office package. flow/vocabulary.ts explains the fields.
import { type VocabularySource, words } from "../../flow/vocabulary.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { OFFICE_TERMS } from "./terms.ts";

/** What Word, Excel and PowerPoint share: markup compatibility, DrawingML, charts and VML. */
export const OFFICE: VocabularySource = {
  terms: OFFICE_TERMS,
  noise: words(
    "a:rPr@dirty a:rPr@err a:rPr@smtClean a:endParaRPr@dirty a:endParaRPr@err a:endParaRPr@smtClean",
  ),
  bookkeeping: words(`
    @mc:Ignorable mc:Choice@Requires @xml:space a:graphicData@uri
    a:fld@id a16:creationId a16:rowId a16:colId pic:cNvPr@id c16:uniqueId ds:datastoreItem@ds:itemID
    dsp:dataModelExt@relId op:property@pid c:axId@val c:crossAx@val
    @o:spid @o:gfxdata o:idmap o:shapedefaults@spidmax v:shape@id o:OLEObject@ShapeID o:OLEObject@ObjectID
    @xr:uid @xr2:uid @xr3:uid`),
  optional: words(`
    a:r a:rPr a:pPr a:endParaRPr a:lstStyle a:extLst mc:AlternateContent mc:Choice
    dc:title dc:subject dc:creator dc:description dc:language cp:keywords cp:category cp:contentStatus
    ep:Company ep:Manager ep:HyperlinkBase`),
  unordered: words("ds:schemaRefs"),
  paragraphs: ["a:p"],
  wrappers: words("a:r a:fld"),
  properties: words("a:pPr a:rPr a:endParaRPr"),
  closingProperties: ["a:endParaRPr"],
  textHolders: ["a:t"],
};

/** Kinds of relationship whose targets a save rewrites by itself, and that nothing needs. */
export const NOISE_KINDS = new Set(words("thumbnail calcChain viewProps revisionInfo changesInfo"));

/** Kinds whose targets have a place of their own in the outline. A reference to one only names it. */
export const STANDALONE_KINDS = new Set(
  words(`
    header footer worksheet chartsheet dialogsheet xlMacrosheet
    slide slideLayout slideMaster notesSlide notesMaster handoutMaster vbaProject`),
);

/** What a person sets. A save rewrites the other core and extended properties. */
const AUTHORED = new Set([
  ...["title", "subject", "creator", "keywords", "description", "category", "contentStatus"],
  ...["identifier", "language", "version", "Company", "Manager", "HyperlinkBase"],
]);

/** What a document property is called. Undefined for one that no person sets. */
export function propertyLabel({ name, localName, attributes }: XmlElement): string | undefined {
  if (name === "op:property") return `custom ${attributes.name}`;
  return AUTHORED.has(localName) ? localName.toLowerCase() : undefined;
}
