// Writes tracked changes. Word tracks text by wrapping its runs in `w:ins` or `w:del`, where deleted text is
// `w:delText`. It tracks the end of a paragraph, or a row, by an empty such element among its properties.
import { mapSides, otherSide, SIDES, type Side, type Sides } from "../../../align/three.ts";
import type { ConflictMarks } from "../../../flow/merge/profile.ts";
import {
  appending,
  applyEdits,
  type Edit,
  edited,
  insertion,
  newContent,
  newElement,
  replacement,
} from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import { editedFragment, parseFragment } from "../../../xml/fragment.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { Explanations } from "./explanations.ts";
import { asFormatChanges } from "./format-changes.ts";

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

/** What an equation is built of, besides runs. */
const MATH_STRUCTURE =
  /^m:(acc|bar|box|borderBox|d|eqArr|f|func|groupChr|limLow|limUpp|m|nary|phant|rad|sPre|sSub|sSubSup|sSup)$/;
/** Far above the ids that Word gives, which count up from 0. */
const FIRST_RANGE_ID = 900_000;

/** Shows a conflict as a tracked change that deletes ours and inserts theirs: accept it for theirs, reject it for ours. */
export class TrackedChanges implements ConflictMarks {
  #nextRangeId = FIRST_RANGE_ID;

  constructor(
    private readonly labels: Sides<string>,
    private readonly explanations: Explanations,
  ) {}

  canShowTwice(element: XmlElement): boolean {
    return isInText(element) && ["w:p", "w:tr", "w:tbl"].includes(element.name);
  }

  blocks(all: readonly XmlElement[], markups: Sides<string>, parent: XmlElement): string | undefined {
    if (!isInText(parent)) return undefined;
    if (all.length === 2 && all.every(({ name }) => name === "m:oMath"))
      return this.#inOneEquation(markups, parent);
    const areBlocks =
      all.every(({ name }) => BLOCKS.test(name)) && all.some(({ name }) => !/Start$|End$/.test(name));
    if (!areBlocks || isInline(parent)) return undefined;
    return this.#asFormatChanges(markups, parent) ?? this.#asReplacement(markups, parent);
  }

  words(markups: Sides<string>, paragraph: XmlElement): string | undefined {
    if (!isInText(paragraph) || paragraph.name !== "w:p") return undefined;
    const reformatted = this.#asFormatChanges(markups, paragraph);
    // Half of a field cannot be accepted or rejected by itself.
    if (reformatted || /:(fldChar|instrText)\b/.test(markups.ours + markups.theirs)) return reformatted;
    return this.#asReplacement(markups, paragraph);
  }

  #inOneEquation(markups: Sides<string>, context: XmlElement): string | undefined {
    const { ours, theirs } = mapSides(
      (side) => parseFragment(this.tracked(markups[side], side, context), context).elements()[0],
    );
    // Content that needs prefixes of its own cannot leave the tag that declares them.
    if (!ours || !theirs || theirs.namespaces !== theirs.parent?.namespaces) return undefined;
    const { contentStart, contentEnd } = tagsOf(theirs);
    return edited(ours, [appending(ours, theirs.source.text.slice(contentStart, contentEnd))]);
  }

  #asFormatChanges(markups: Sides<string>, context: XmlElement): string | undefined {
    return asFormatChanges(markups, context, this.attributesFor("theirs"));
  }

  #asReplacement(markups: Sides<string>, context: XmlElement): string {
    const explained = this.#explained(markups, context);
    return SIDES.map((side) => this.tracked(explained[side], side, context)).join("");
  }

  /** A lone deletion or insertion looks like an ordinary edit, and two versions with the same words look like none. */
  #explained(markups: Sides<string>, context: XmlElement): Sides<string> {
    const holders = mapSides((side) => parseFragment(markups[side], context));
    const runs = mapSides((side) =>
      holders[side].descendantsNamed(["w:r", "m:r"]).filter((run) => !run.ancestor("w:del")),
    );
    const texts = mapSides((side) => runs[side].map(({ text }) => text).join(""));
    const keeper = runs.theirs.length ? "theirs" : "ours";
    const isLone = runs[otherSide(keeper)].length === 0;
    const needsExplaining = runs[keeper].length > 0 && (isLone || texts.ours === texts.theirs);
    if (!needsExplaining) return markups;
    const { labels } = this;
    const cause = isLone
      ? `"${labels[otherSide(keeper)]}" deleted this passage, while "${labels[keeper]}" changed it, added to it or referred to it.`
      : `"${labels.ours}" and "${labels.theirs}" both changed something here other than the words, such as a picture, a link or the layout.`;
    const advice = `Accept the change to follow "${labels.theirs}", or reject it to follow "${labels.ours}".`;
    const first = runs[keeper].find(({ parent }) => parent === holders[keeper] || parent?.name === "w:p");
    const anchor = first && this.explanations.anchor(`${cause} ${advice}`, context);
    if (!anchor || first.ancestor("w:txbxContent")) return markups;
    const { contentStart, contentEnd } = tagsOf(holders[keeper]);
    return {
      ...markups,
      [keeper]: applyEdits(first.source.text, [insertion(first.start, anchor)], contentStart, contentEnd),
    };
  }

  /** The ids are made unique once the merge is done. */
  attributesFor(side: Side): Record<string, string> {
    return { "w:id": "9000", "w:author": this.labels[side] };
  }

  /** Markup for a place inside `context`, with all that Word can track marked as deleted (ours) or inserted. */
  tracked(markup: string, side: Side, context: XmlElement): string {
    const kind = side === "ours" ? "w:del" : "w:ins";
    const attributes = this.attributesFor(side);
    const editsOf = (element: XmlElement): Edit[] => {
      const { name } = element;
      // An insertion may hold a deletion, but not another insertion.
      if (["w:del", "w:moveFrom", "m:ctrlPr", kind].includes(name)) return [];
      if (name === "w:r" || name === "m:r") {
        const [opening = "", closing = ""] = newElement(element, kind, attributes, "\0").split("\0");
        const deletedText = side === "ours" ? element.elements().flatMap(asDeletedText) : [];
        return [insertion(element.start, opening), ...deletedText, insertion(element.end, closing)];
      }
      const inner = element.elements().flatMap(editsOf);
      if (name === "w:sdt") return this.#trackedControl(element, side, inner);
      if (name === "w:fldSimple")
        return trackedField(element, side, (run) => newElement(element, kind, attributes, run), inner);
      if (MATH_STRUCTURE.test(name)) return [...markStructure(element, kind, attributes), ...inner];
      const path = PATHS_TO_MARK.get(name);
      return [...(path ? addMark(element, path, kind, attributes) : []), ...inner];
    };
    return editedFragment(markup, context, editsOf);
  }

  /** Word tracks a content control by a range around each of its two tags. */
  #trackedControl(control: XmlElement, side: Side, inner: readonly Edit[]): Edit[] {
    const content = control.child("w:sdtContent");
    if (!content || tagsOf(content).isSelfClosing) return [...inner];
    const { contentStart, contentEnd } = tagsOf(content);
    const name = side === "ours" ? "w:customXmlDelRange" : "w:customXmlInsRange";
    const range = (start: number, end: number): Edit[] => {
      const id = { "w:id": String(this.#nextRangeId++) };
      return [
        insertion(start, newElement(control, `${name}Start`, { ...this.attributesFor(side), ...id })),
        insertion(end, newElement(control, `${name}End`, id)),
      ];
    };
    return [...range(control.start, contentStart), ...inner, ...range(contentEnd, control.end)];
  }
}

/** A simple field cannot be tracked, and would outlive its text. Its spelling in runs can. */
function trackedField(
  field: XmlElement,
  side: Side,
  track: (runs: string) => string,
  inner: readonly Edit[],
): Edit[] {
  const run = (content: string): string => newElement(field, "w:r", {}, content);
  const fieldCharacter = (type: string): string =>
    run(newElement(field, "w:fldChar", { "w:fldCharType": type }));
  const code = escapeText(field.attributes["w:instr"] ?? "");
  const instruction = newElement(
    field,
    side === "ours" ? "w:delInstrText" : "w:instrText",
    { "xml:space": "preserve" },
    code,
  );
  const { contentStart, contentEnd } = tagsOf(field);
  // Markup that declares its own prefixes needs the tag that does so.
  if (field.namespaces !== field.parent?.namespaces) return [...inner];
  return [
    {
      start: field.start,
      end: contentStart,
      text: track(fieldCharacter("begin") + run(instruction) + fieldCharacter("separate")),
    },
    ...inner,
    { start: contentEnd, end: field.end, text: track(fieldCharacter("end")) },
  ];
}

/** A fraction's bar or a root's sign is tracked in its control properties, around their format. */
function markStructure(structure: XmlElement, kind: string, attributes: Record<string, string>): Edit[] {
  const path = [`${structure.name}Pr`, "m:ctrlPr"];
  const control = structure.child(`${structure.name}Pr`, "m:ctrlPr");
  const format = control?.child("w:rPr");
  if (format) return [replacement(format, newElement(format, kind, attributes, format.markup))];
  return control?.elements().length ? [] : addMark(structure, path, kind, attributes);
}

function isInText({ root }: XmlElement): boolean {
  return /^w:(document|hdr|ftr|footnotes|endnotes|comments)$/.test(root.name);
}

function isInline(element: XmlElement): boolean {
  if (element.name === "w:p") return true;
  return element.name !== "w:txbxContent" && element.parent !== undefined && isInline(element.parent);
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

/** Where the schema wants the next element of the path. */
function placeForMark(element: XmlElement): number {
  const { contentStart, contentEnd } = tagsOf(element);
  if (element.name === "w:p" || MATH_STRUCTURE.test(element.name)) return contentStart;
  if (element.name === "w:tr") return element.child("w:tblPrEx")?.end ?? contentStart;
  if (element.name === "w:rPr") return element.child("w:ins")?.end ?? contentStart;
  const follower = element.elements().find(({ name }) => /^w:(sectPr|pPrChange|trPrChange)$/.test(name));
  return follower?.start ?? contentEnd;
}
