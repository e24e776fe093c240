import { otherSide, SIDES, type Side, type Sides } from "../../../align/three.ts";
import type { ConflictMarks } from "../../../flow/merge/profile.ts";
import { type Edit, newContent, newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import { editedFragment } from "../../../xml/fragment.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { isParagraph } from "./paragraphs.ts";

const BLOCK = /^(text:(p|h|list|list-item|section)|table:(table|table-row))$/;
const DUBLIN_CORE = "http://purl.org/dc/elements/1.1/";
/** A fixed date keeps the merge repeatable. */
const DATE = "2000-01-01T00:00:00";

/** Shows a conflict as a tracked change that deletes ours and inserts theirs: accept it for theirs, reject it for ours. */
export class TrackedChanges implements ConflictMarks {
  /** The record of each change, by its id, for the list at the top of the text. */
  readonly regions = new Map<string, string>();
  /** The ids of the changes that stand for whole paragraphs, and of those among them that are in whole rows. */
  readonly ofParagraphs = new Set<string>();
  readonly ofRows = new Set<string>();

  constructor(
    private readonly freshId: () => string,
    private readonly authors: Sides<string>,
  ) {}

  canShowTwice(element: XmlElement): boolean {
    return isTracked(element) && /^(text:[ph]|table:table(-row)?)$/.test(element.name);
  }

  blocks(all: readonly XmlElement[], markups: Sides<string>, parent: XmlElement): string | undefined {
    if (!isTracked(parent) || !all.every(({ name }) => BLOCK.test(name))) return undefined;
    return SIDES.map((side) => {
      const comment = markups[otherSide(side)] ? "" : this.#explanation(side, parent);
      return this.withMarkedText(markups[side], side, parent, comment);
    }).join("");
  }

  words(markups: Sides<string>, paragraph: XmlElement): string | undefined {
    if (!isTracked(paragraph)) return undefined;
    return SIDES.map((side) => markups[side] && this.marked(markups[side], side, paragraph)).join("");
  }

  /** A lone change does not show that the other side deleted what it marks. */
  #explanation(keeper: Side, context: XmlElement): string {
    const [kept, deleted] = keeper === "ours" ? ["Reject", "accept"] : ["Accept", "reject"];
    const text =
      `Merge conflict: ${this.authors[otherSide(keeper)]} deleted text here that ${this.authors[keeper]} edited, ` +
      `added to or referred to. ${kept} the change to keep it, or ${deleted} it to delete it.`;
    const paragraph = newElement(context, "text:p", {}, escapeText(text));
    return newElement(context, "office:annotation", {}, signature("zipdoc") + paragraph);
  }

  withMarkedText(markup: string, side: Side, context: XmlElement, comment: string): string {
    const comments = [comment];
    const editsOf = (element: XmlElement): Edit[] => {
      if (!isParagraph(element)) return element.elements().flatMap(editsOf);
      const { contentStart, contentEnd } = tagsOf(element);
      const content = element.source.text.slice(contentStart, contentEnd) + (comments.pop() ?? "");
      const id = this.freshId();
      this.ofParagraphs.add(id);
      if (element.ancestor("table:table-row")) this.ofRows.add(id);
      return [newContent(element, this.marked(content, side, element, id))];
    };
    return editedFragment(markup, context, editsOf);
  }

  marked(content: string, side: Side, context: XmlElement, id = this.freshId()): string {
    const element = (name: string, inner: string, attributes = {}): string =>
      newElement(context, name, attributes, inner);
    const change = element(
      side === "ours" ? "text:deletion" : "text:insertion",
      element("office:change-info", signature(this.authors[side])),
    );
    this.regions.set(id, element("text:changed-region", change, { "xml:id": id, "text:id": id }));
    const mark = (name: string): string => element(name, "", { "text:change-id": id });
    return mark("text:change-start") + content + mark("text:change-end");
  }
}

function signature(author: string): string {
  const declaration = `xmlns:dc="${DUBLIN_CORE}"`;
  return `<dc:creator ${declaration}>${escapeText(author)}</dc:creator><dc:date ${declaration}>${DATE}</dc:date>`;
}

/** Writer does not track changes in comments, in the shapes' text, or in a change's own record. */
export function isTracked(element: XmlElement): boolean {
  if (element.name === "office:text") return true;
  const isUntracked = /^(office:annotation|text:tracked-changes|draw:(?!frame|text-box|a$))/.test(
    element.name,
  );
  return !isUntracked && element.parent !== undefined && isTracked(element.parent);
}
