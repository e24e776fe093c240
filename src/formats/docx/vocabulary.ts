// What is save noise in a Word document. flow/vocabulary.ts explains the fields.
import { vocabularyOf, words } from "../../flow/vocabulary.ts";
import { OFFICE } from "../opc/vocabulary.ts";

export const WORD = vocabularyOf(OFFICE, {
  noise: words(`
    w:proofErr w:lastRenderedPageBreak w:rsids w:rsid w14:docId w15:docId w:proofState
    @w:rsidR @w:rsidRPr @w:rsidRDefault @w:rsidP @w:rsidDel @w:rsidTr @w:rsidSect @w14:textId @wp14:editId`),
  bookkeeping: words(`
    @w14:paraId @w14:anchorId @wp14:anchorId @w16du:dateUtc @w:id wp:docPr@id wps:cNvPr@id w:id
    w:zoom w:view w:activeWritingStyle w:shapeDefaults w:hdrShapeDefaults w:latentStyles w:nsid w:tmpl w:lvl@w:tplc
    w:num@w:numId w:abstractNum@w:abstractNumId w:num@w16cid:durableId w:hyperlink@w:history w:divs w:divId
    w:font@w:name w:altName w:panose1 w:charset w:family w:pitch w:sig w:notTrueType`),
  optional: words("w:r w:rPr w:pPr w:sdtContent w:sdtEndPr w:trPr w:tcPr w:font w:tblPrEx"),
  unordered: words("w:styles w:numbering w:sectPr"),
  paragraphs: ["w:p"],
  wrappers: words(`
    w:r w:hyperlink w:ins w:del w:moveFrom w:moveTo w:smartTag w:sdt w:sdtContent w:customXml w:fldSimple
    w:dir w:bdo w:instrText w:delInstrText`),
  properties: words("w:pPr w:rPr w:sdtPr w:sdtEndPr w:smartTagPr w:customXmlPr"),
  insertions: words("w:ins w:moveTo"),
  deletions: words("w:del w:moveFrom"),
  anchors: words("w:commentRangeStart w:commentRangeEnd w:commentReference w:bookmarkStart w:bookmarkEnd"),
  commentAnchors: words("w:commentRangeStart w:commentRangeEnd w:commentReference"),
  textHolders: words("w:t w:delText w:instrText w:delInstrText"),
  codeHolders: words("w:instrText w:delInstrText"),
});

/** The bookmark with which Word remembers the last edit. */
export const LAST_EDIT_BOOKMARK = "_GoBack";
