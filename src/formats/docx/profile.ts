import {
  CONTENTS_REFRESHED,
  type Display,
  INDEX_REFRESHED,
  type Label,
  NUMBERS_REFRESHED,
  type ParagraphRole,
  tag,
} from "../../flow/flow-profile.ts";
import type { Marks } from "../../flow/inline-text.ts";
import { LINE_BREAK, withRole } from "../../flow/inline-text.ts";
import { withUnicodeSymbols } from "../../flow/symbols.ts";
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { DrawingProfile } from "../opc/drawing.ts";
import { hasDerivedResult, holdsCode } from "./derived/fields.ts";
import { listingsIn } from "./derived/listings.ts";
import { noteKindCitedBy, WordNotes } from "./notes.ts";
import type { ShownMeaning } from "./shown-meaning.ts";
import { valueAt, WordStyles } from "./styles.ts";

const ROLES = new Map<string, Marks["role"]>([
  ["w:ins", "inserted"],
  ["w:moveTo", "inserted"],
  ["w:del", "deleted"],
  ["w:moveFrom", "deleted"],
]);
/** Word fills these in on each page, so they have no one result. */
const PAGE_FIELDS = new Map([
  ["PAGE", "page-number"],
  ["NUMPAGES", "page-count"],
  ["SECTIONPAGES", "section-page-count"],
]);

export class WordProfile extends DrawingProfile {
  readonly notes: WordNotes;
  readonly citedNotes = new Set<XmlElement>();
  readonly #styles: WordStyles;
  readonly #listed = new WeakMap<XmlElement, Map<XmlElement, string>>();

  constructor(override readonly meaning: ShownMeaning) {
    super(meaning);
    const { graph } = meaning;
    this.#styles = new WordStyles(graph.companion("styles"), graph.companion("numbering"));
    this.notes = new WordNotes(graph);
  }

  override roleOf(paragraph: XmlElement): ParagraphRole | undefined {
    return paragraph.name === "w:p" ? this.#styles.roleOf(paragraph) : super.roleOf(paragraph);
  }

  override marksOf(wrapper: XmlElement): Marks {
    const { name } = wrapper;
    if (name === "w:r")
      return { bold: this.#styles.isOn(wrapper, "w:b"), italic: this.#styles.isOn(wrapper, "w:i") };
    const [link, field] = [this.meaning.linkAt(wrapper)?.address, this.meaning.fieldAt(wrapper)];
    // The bookmarks of a table of contents have no lasting names.
    if (link !== undefined) return /^#(_Toc\d+$|__RefHeading__)/.test(link) ? {} : { link };
    if (field) return hasDerivedResult(field) ? { derived: NUMBERS_REFRESHED } : {};
    return ROLES.has(name) ? { role: ROLES.get(name) } : super.marksOf(wrapper);
  }

  derivedAs(paragraph: XmlElement): string | undefined {
    const { root } = paragraph;
    const entries = (): [XmlElement, string][] =>
      listingsIn(root).flatMap(({ field, entries }) =>
        entries.map((entry): [XmlElement, string] => [
          entry,
          field.type === "TOC" ? CONTENTS_REFRESHED : INDEX_REFRESHED,
        ]),
      );
    return cached(this.#listed, root, () => new Map(entries())).get(paragraph);
  }

  fieldOf(element: XmlElement): { name: string; code: string } | undefined {
    if (holdsCode(element)) return { name: "field", code: element.text };
    const [type, code] = [this.meaning.fieldAt(element)?.type, this.meaning.codeAt(element)];
    return code && type !== undefined && type !== "HYPERLINK"
      ? { name: `${type} field`.trim(), code }
      : undefined;
  }

  override inlineTextOf(element: XmlElement): string | undefined {
    switch (element.name) {
      case "w:br":
      case "w:cr":
        return element.attributes["w:type"] === "page" ? ` ${tag("page break")} ` : LINE_BREAK;
      case "w:ptab":
        return "\t";
      case "w:footnoteReference":
      case "w:endnoteReference":
        return "[^]";
      case "w:sym": {
        const code = Number.parseInt(element.attributes["w:char"] ?? "", 16) || 0xfffd;
        return withUnicodeSymbols(String.fromCharCode(code), element.attributes["w:font"]);
      }
      case "w:ruby":
        return `${element.child("w:rubyBase")?.text ?? ""}(${element.child("w:rt")?.text ?? ""})`;
      case "w:fldChar":
      case "w:fldSimple": {
        const name = PAGE_FIELDS.get(this.meaning.fieldAt(element)?.type ?? "");
        return name && withRole("field", name);
      }
      default:
        return super.inlineTextOf(element);
    }
  }

  override displayOf(element: XmlElement): Display | undefined {
    switch (element.name) {
      case "w:fldChar":
      case "w:fldSimple":
        return "opaque";
      case "w:tr":
        return "row";
      case "w:tc":
        return "cell";
      case "w:tbl":
        return { kind: "shape", text: tag("table") };
      case "w:txbxContent":
        return { kind: "shape", text: tag("text box") };
      case "w:altChunk":
        return { kind: "shape", text: tag("imported content") };
      case "w:sdt": {
        const name = valueAt(element, "w:sdtPr", "w:alias") ?? valueAt(element, "w:sdtPr", "w:tag");
        return { kind: "shape", text: tag("content control", name) };
      }
      default:
        return this.#citation(element) ?? super.displayOf(element);
    }
  }

  #citation(element: XmlElement): Label | undefined {
    const kind = noteKindCitedBy(element);
    const content = kind && this.notes.find(kind, element.attributes["w:id"]);
    if (!kind || !content) return undefined;
    this.citedNotes.add(content);
    return {
      kind: "note",
      text: tag(kind, content.attributes["w:author"]),
      content,
      leads: true,
      isComment: kind === "comment",
    };
  }
}
