import { mapSides, type Side, type Sides } from "../../../align/three.ts";
import type { RedlineMarks } from "../../../flow/redline/marks.ts";
import { appending, newElement, removal } from "../../../xml/edits.ts";
import { editedFragment, parseFragment } from "../../../xml/fragment.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { Explanations } from "../merge/explanations.ts";
import { asFormatChanges } from "../merge/format-changes.ts";
import { TrackedChanges } from "../merge/marks.ts";

const BLOCK = /^w:(p|tbl|tr|sdt|customXml|(foot|end)note|(bookmark|commentRange|perm)(Start|End))$/;
const DEPTH_CHANGES: Readonly<Record<string, number>> = { begin: 1, end: -1 };
const DESCRIPTIONS: Readonly<Record<string, string>> = {
  "w:sectPr": "the last section's page setup, or which headers and footers it has",
  "w:pPr": "a section's page setup, headers, footers or last paragraph's format",
  "w:tblGrid": "column widths",
  "w:tblPrEx": "a row's borders or margins",
  "w:sdtPr": "a content control's settings",
  "w:sdtEndPr": "a content control's settings",
};

export class WordRedlineMarks implements RedlineMarks {
  readonly #changes: TrackedChanges;

  /** `lasting` has the ids of the old version's bookmarks and comments that the new one has too. */
  constructor(
    labels: Sides<string>,
    private readonly lasting: Record<"bookmarks" | "comments", ReadonlySet<string | undefined>>,
  ) {
    this.#changes = new TrackedChanges(labels, new Explanations());
  }

  tracks({ root }: XmlElement): boolean {
    return /^w:(document|hdr|ftr|footnotes|endnotes)$/.test(root.name);
  }

  /** A note with a type is a separator line. */
  isBlock({ name, attributes }: XmlElement): boolean {
    return BLOCK.test(name) && (attributes["w:type"] ?? "normal") === "normal";
  }

  areComparable(versions: Sides<XmlElement>): boolean {
    const { ours, theirs } = mapSides((side) => shapeOf(versions[side]));
    return ours === theirs && !/(Start|End)$/.test(versions.ours.name);
  }

  fieldEdges(element: XmlElement): number[] {
    const marks = element.name === "w:fldChar" ? [element] : element.descendants("w:fldChar");
    return marks.map(({ attributes }) => DEPTH_CHANGES[attributes["w:fldCharType"] ?? ""] ?? 0);
  }

  block(markup: string, side: Side, parent: XmlElement): string {
    return this.#changes.tracked(
      side === "ours" ? this.#withoutLasting(markup, parent) : markup,
      side,
      parent,
    );
  }

  words(markup: string, side: Side, paragraph: XmlElement): string {
    return this.block(markup, side, paragraph);
  }

  reformatted(markups: Sides<string>, parent: XmlElement): string | undefined {
    const attributes = this.#changes.attributesFor("theirs");
    const { ours, theirs } = mapSides((side) => parseFragment(markups[side], parent).elements()[0]);
    const name = (ours ?? theirs)?.name ?? "";
    if (name === "w:r" && parent.name === "w:p") return asFormatChanges(markups, parent, attributes);
    if (name === "w:pPr") return this.#paragraphFormat(markups, parent);
    if (!/^w:(tbl|tr|tc)Pr$/.test(name)) return undefined;
    const old = markups.ours || newElement(parent, name);
    const change = newElement(parent, `${name}Change`, attributes, old);
    return editedFragment(markups.theirs || newElement(parent, name), parent, (properties) => [
      appending(properties, change),
    ]);
  }

  describe({ name, localName }: XmlElement): string {
    return DESCRIPTIONS[name] ?? `other markup in the text (${localName})`;
  }

  /** A bookmark or a comment can stand in only one place. Accepting would lose it if that were the deleted text. */
  #withoutLasting(markup: string, context: XmlElement): string {
    if (!/bookmark|comment/.test(markup)) return markup;
    const isLasting = ({ name, attributes }: XmlElement): boolean =>
      (name.startsWith("w:bookmark") && this.lasting.bookmarks.has(attributes["w:id"])) ||
      (name.startsWith("w:comment") && this.lasting.comments.has(attributes["w:id"]));
    return editedFragment(markup, context, (element) =>
      [element, ...element.descendants()].filter(isLasting).map(removal),
    );
  }

  #paragraphFormat(markups: Sides<string>, paragraph: XmlElement): string | undefined {
    const empty = mapSides((side) => newElement(paragraph, "w:p", {}, markups[side]));
    const marked = asFormatChanges(empty, paragraph, this.#changes.attributesFor("theirs"));
    return marked && (parseFragment(marked, paragraph).child("w:p", "w:pPr")?.markup ?? "");
  }
}

/** What Word cannot track within an element: its columns, its cells, or whether it ends a section. */
function shapeOf(element: XmlElement): number {
  if (element.name === "w:tbl") return element.child("w:tblGrid")?.elements("w:gridCol").length ?? 0;
  if (element.name === "w:tr")
    return element.elements().filter(({ name }) => /^w:(tc|sdt)$/.test(name)).length;
  return element.child("w:pPr", "w:sectPr") ? 1 : 0;
}
