import type { Side, Sides } from "../../../align/three.ts";
import { editedFragment } from "../../../flow/merge/fragment.ts";
import type { ConflictMarks } from "../../../flow/merge/profile.ts";
import { type Edit, insertion, newContent, newElement } from "../../../xml/edits.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";

const BLOCKS = /^w:(p|tbl|tr|sdt|customXml|bookmark(Start|End)|commentRange(Start|End))$/;
const TEXT_WHEN_DELETED = new Map([
  ["w:t", "delText"],
  ["w:instrText", "delInstrText"],
]);
/** The properties that hold the mark of a paragraph's end, and of a row. */
const PATHS_TO_MARK = new Map([
  ["w:p", ["w:pPr", "w:rPr"]],
  ["w:tr", ["w:trPr"]],
]);

/** Shows a conflict as a tracked change that deletes ours and inserts theirs: accept it for theirs, reject it for ours. */
export class TrackedChanges implements ConflictMarks {
  isUnit(element: XmlElement): boolean {
    return isInText(element) && ["w:p", "w:tr", "w:tbl"].includes(element.name);
  }

  blocks(
    all: readonly XmlElement[],
    { ours, theirs }: Sides<string>,
    parent: XmlElement,
  ): string | undefined {
    const areBlocks =
      all.every(({ name }) => BLOCKS.test(name)) && all.some(({ name }) => !/Start$|End$/.test(name));
    if (!areBlocks || !isInText(parent) || isInline(parent)) return undefined;
    return tracked(ours, "ours", parent) + tracked(theirs, "theirs", parent);
  }

  words({ ours, theirs }: Sides<string>, paragraph: XmlElement): string | undefined {
    if (!isInText(paragraph) || paragraph.name !== "w:p") return undefined;
    // Half of a field cannot be accepted or rejected by itself.
    if (/:(fldChar|instrText)\b/.test(ours + theirs)) return undefined;
    return tracked(ours, "ours", paragraph) + tracked(theirs, "theirs", paragraph);
  }
}

function isInText({ root }: XmlElement): boolean {
  return /^w:(document|hdr|ftr|footnotes|endnotes|comments)$/.test(root.name);
}

function isInline(element: XmlElement): boolean {
  if (element.name === "w:p") return true;
  return element.name !== "w:txbxContent" && element.parent !== undefined && isInline(element.parent);
}

/** Markup for a place inside `context`, with each run, paragraph and row marked as deleted (ours) or inserted. */
function tracked(markup: string, side: Side, context: XmlElement): string {
  const kind = side === "ours" ? "w:del" : "w:ins";
  // The ids are made unique once the merge is done.
  const attributes = { "w:id": "9000", "w:author": side };

  function editsOf(element: XmlElement): Edit[] {
    // An insertion may hold a deletion, but not another insertion.
    if (["w:del", "w:moveFrom", kind].includes(element.name)) return [];
    if (element.name === "w:r") {
      const [opening = "", closing = ""] = newElement(element, kind, attributes, "\0").split("\0");
      const deletedText = side === "ours" ? element.elements().flatMap(asDeletedText) : [];
      return [insertion(element.start, opening), ...deletedText, insertion(element.end, closing)];
    }
    const path = PATHS_TO_MARK.get(element.name);
    const ownMark = path ? addMark(element, path, kind, attributes) : [];
    return [...ownMark, ...element.elements().flatMap(editsOf)];
  }
  return editedFragment(markup, context, editsOf);
}

function asDeletedText(element: XmlElement): Edit[] {
  const localName = TEXT_WHEN_DELETED.get(element.name);
  if (!localName) return [];
  const { name, contentStart, contentEnd } = tagsOf(element);
  const tag = name.replace(/\w+$/, localName);
  const text = `<${tag} xml:space="preserve">${element.source.text.slice(contentStart, contentEnd)}</${tag}>`;
  return [{ start: element.start, end: element.end, text }];
}

/** Puts a mark at the end of a path of properties, which are made where they are missing. */
function addMark(
  element: XmlElement,
  path: readonly string[],
  kind: string,
  attributes: Record<string, string>,
): Edit[] {
  const [next, ...rest] = path;
  const existing = element.child(next ?? kind);
  if (existing) return next ? addMark(existing, rest, kind, attributes) : [];
  const markup = path.reduceRight(
    (inner, name) => newElement(element, name, {}, inner),
    newElement(element, kind, attributes),
  );
  return [
    tagsOf(element).isSelfClosing ? newContent(element, markup) : insertion(placeForMark(element), markup),
  ];
}

/** Where the schema wants the next step of the path. */
function placeForMark(element: XmlElement): number {
  const { contentStart, contentEnd } = tagsOf(element);
  if (element.name === "w:p") return contentStart;
  if (element.name === "w:tr") return element.child("w:tblPrEx")?.end ?? contentStart;
  if (element.name === "w:rPr") return element.child("w:ins")?.end ?? contentStart;
  const follower = element.elements().find(({ name }) => /^w:(sectPr|pPrChange|trPrChange)$/.test(name));
  return follower?.start ?? contentEnd;
}
