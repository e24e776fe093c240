import { SIDES, type Side, type Three } from "../../../align/three.ts";
import { applyEdits, type Edit, insertion, newContent, newElement } from "../../../xml/edits.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { type Carrier, inside } from "../../merge/carrier.ts";
import { parseFragment } from "../../merge/fragment.ts";
import type { ConflictMarks, Fragment } from "../../merge/profile.ts";

const BLOCKS = /^w:(p|tbl|tr|sdt|customXml|bookmark(Start|End)|commentRange(Start|End))$/;
const TEXT_WHEN_DELETED = new Map([
  ["w:t", "delText"],
  ["w:instrText", "delInstrText"],
]);

/** Shows a conflict as a tracked change that deletes ours and inserts theirs: accept it for theirs, reject it for ours. */
export class TrackedChanges implements ConflictMarks {
  constructor(private readonly carrier: Carrier) {}

  isUnit(element: XmlElement): boolean {
    return isInText(element) && ["w:p", "w:tr", "w:tbl"].includes(element.name);
  }

  blocks({ ours, theirs }: Three<readonly XmlElement[]>, parent: XmlElement): string | undefined {
    const all = [...ours, ...theirs];
    const areBlocks =
      all.every(({ name }) => BLOCKS.test(name)) && all.some(({ name }) => !/Start$|End$/.test(name));
    if (!areBlocks || !isInText(parent) || isInline(parent)) return undefined;
    const carried = theirs.map((element) => this.carrier.carry(element, inside(parent)));
    return (
      tracked(ours.map(({ markup }) => markup).join(""), "ours", parent) +
      tracked(carried.join(""), "theirs", parent)
    );
  }

  words(
    versions: Readonly<Record<Side, readonly Fragment[]>>,
    paragraph: XmlElement,
    write: (some: readonly Fragment[]) => string,
  ): string | undefined {
    if (!isInText(paragraph) || paragraph.name !== "w:p") return undefined;
    const markups = SIDES.map((side) => write(versions[side]));
    // Half of a field cannot be accepted or rejected by itself.
    if (markups.some((markup) => /:(fldChar|instrText)\b/.test(markup))) return undefined;
    return SIDES.map((side, index) => tracked(markups[index] ?? "", side, paragraph)).join("");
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
  const holder = parseFragment(markup, context);
  const kind = side === "ours" ? "w:del" : "w:ins";
  // The ids are made unique once the merge is done.
  const attributes = { "w:id": "9000", "w:author": side };
  const edits: Edit[] = [];

  function visit(element: XmlElement): void {
    if (element.name === "w:del" || element.name === "w:moveFrom") return;
    if (element.name === "w:r") {
      const [opening = "", closing = ""] = newElement(element, kind, attributes, "\0").split("\0");
      edits.push(
        insertion(element.start, opening),
        ...(side === "ours" ? element.elements().flatMap(asDeletedText) : []),
        insertion(element.end, closing),
      );
      return;
    }
    if (element.name === "w:p") edits.push(...addMark(element, ["w:pPr", "w:rPr"], kind, attributes));
    if (element.name === "w:tr") edits.push(...addMark(element, ["w:trPr"], kind, attributes));
    // An insertion may hold a deletion, but not another insertion.
    if (element.name !== "w:ins" || side === "ours") for (const child of element.elements()) visit(child);
  }
  for (const child of holder.elements()) visit(child);
  const { contentStart, contentEnd } = tagsOf(holder);
  return applyEdits(holder.source.text, edits, contentStart, contentEnd);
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
  const { isSelfClosing, contentStart, contentEnd } = tagsOf(element);
  if (isSelfClosing) return [newContent(element, markup)];
  const afterLeaders = (element.child("w:tblPrEx") ?? element.child("w:ins"))?.end;
  const beforeFollowers = element
    .elements()
    .find(({ name }) => /^w:(sectPr|pPrChange|trPrChange)$/.test(name))?.start;
  const goesLast = element.name === "w:pPr" || element.name === "w:trPr";
  return [
    insertion(
      goesLast
        ? (beforeFollowers ?? contentEnd)
        : element.name === "w:p"
          ? contentStart
          : (afterLeaders ?? contentStart),
      markup,
    ),
  ];
}
