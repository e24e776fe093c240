import { SIDES, type Side, type Sides } from "../../../align/three.ts";
import { editedFragment } from "../../../flow/merge/fragment.ts";
import type { ConflictMarks } from "../../../flow/merge/profile.ts";
import { type Edit, newContent, newElement } from "../../../xml/edits.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";

const PARAGRAPH = /^text:[ph]$/;
const BLOCK = /^(text:(p|h|list|list-item|section)|table:(table|table-row))$/;
const DUBLIN_CORE = "http://purl.org/dc/elements/1.1/";
/** A fixed date keeps the merge repeatable. */
const DATE = "2000-01-01T00:00:00";

/** Shows a conflict as a tracked change that deletes ours and inserts theirs: accept it for theirs, reject it for ours. */
export class TrackedChanges implements ConflictMarks {
  /** The record of each change, by its id, for the list at the top of the text. */
  readonly regions = new Map<string, string>();

  constructor(private readonly freshId: () => string) {}

  isUnit(element: XmlElement): boolean {
    return isTracked(element) && /^(text:[ph]|table:table(-row)?)$/.test(element.name);
  }

  blocks(all: readonly XmlElement[], markups: Sides<string>, parent: XmlElement): string | undefined {
    if (!isTracked(parent) || !all.every(({ name }) => BLOCK.test(name))) return undefined;
    // Writer tracks text only, so both versions of each block stay, and their text is marked.
    return SIDES.map((side) => this.#withMarkedText(markups[side], side, parent)).join("");
  }

  words(markups: Sides<string>, paragraph: XmlElement): string | undefined {
    if (!isTracked(paragraph)) return undefined;
    return SIDES.map((side) => this.#marked(markups[side], side, paragraph)).join("");
  }

  #withMarkedText(markup: string, side: Side, context: XmlElement): string {
    const editsOf = (element: XmlElement): Edit[] => {
      if (!PARAGRAPH.test(element.name)) return element.elements().flatMap(editsOf);
      const { contentStart, contentEnd } = tagsOf(element);
      const content = element.source.text.slice(contentStart, contentEnd);
      return [newContent(element, this.#marked(content, side, element))];
    };
    return editedFragment(markup, context, editsOf);
  }

  #marked(content: string, side: Side, context: XmlElement): string {
    if (content === "") return "";
    const id = this.freshId();
    const element = (name: string, inner: string, attributes = {}): string =>
      newElement(context, name, attributes, inner);
    const info = `<dc:creator xmlns:dc="${DUBLIN_CORE}">${side}</dc:creator><dc:date xmlns:dc="${DUBLIN_CORE}">${DATE}</dc:date>`;
    const change = element(
      side === "ours" ? "text:deletion" : "text:insertion",
      element("office:change-info", info),
    );
    this.regions.set(id, element("text:changed-region", change, { "xml:id": id, "text:id": id }));
    const mark = (name: string): string => element(name, "", { "text:change-id": id });
    return mark("text:change-start") + content + mark("text:change-end");
  }
}

/** Writer does not track changes in comments, in the shapes' text, or in a change's own record. */
function isTracked(element: XmlElement): boolean {
  if (element.name === "office:text") return true;
  const isUntracked = /^(office:annotation|text:tracked-changes|draw:(?!frame|text-box|a$))/.test(
    element.name,
  );
  return !isUntracked && element.parent !== undefined && isTracked(element.parent);
}
