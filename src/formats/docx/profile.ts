import { type Display, type Label, type Marks, type ParagraphRole, tag } from "../../flow/flow-profile.ts";
import { LINE_BREAK, withRole } from "../../flow/inline-text.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { DrawingProfile } from "../opc/drawing.ts";
import type { WordMeaning } from "./meaning.ts";
import { noteKindCitedBy, WordNotes } from "./notes.ts";
import { valueAt, WordStyles } from "./styles.ts";

const ROLES = new Map<string, Marks["role"]>([
  ["w:ins", "inserted"],
  ["w:moveTo", "inserted"],
  ["w:del", "deleted"],
  ["w:moveFrom", "deleted"],
  ["w:instrText", "field"],
]);

export class WordProfile extends DrawingProfile {
  readonly notes: WordNotes;
  readonly citedNotes = new Set<XmlElement>();
  readonly #styles: WordStyles;

  constructor(meaning: WordMeaning) {
    super(meaning);
    const { graph } = meaning;
    this.#styles = new WordStyles(graph.companion("styles"), graph.companion("numbering"));
    this.notes = new WordNotes(graph);
  }

  override roleOf(paragraph: XmlElement): ParagraphRole | undefined {
    return paragraph.name === "w:p" ? this.#styles.roleOf(paragraph) : super.roleOf(paragraph);
  }

  override marksOf(wrapper: XmlElement): Marks {
    const { name, attributes } = wrapper;
    if (name === "w:r")
      return { bold: this.#styles.isOn(wrapper, "w:b"), italic: this.#styles.isOn(wrapper, "w:i") };
    if (name === "w:hyperlink") {
      const anchor = attributes["w:anchor"];
      return { link: (this.meaning.linkOf(wrapper)?.target ?? "") + (anchor ? `#${anchor}` : "") };
    }
    return ROLES.has(name) ? { role: ROLES.get(name) } : super.marksOf(wrapper);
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
      case "w:sym":
        return String.fromCharCode(Number.parseInt(element.attributes["w:char"] ?? "", 16) || 0xfffd);
      case "w:ruby":
        return `${element.child("w:rubyBase")?.text ?? ""}(${element.child("w:rt")?.text ?? ""})`;
      case "w:fldSimple":
        return withRole("field", element.attributes["w:instr"] ?? "");
      default:
        return super.inlineTextOf(element);
    }
  }

  override displayOf(element: XmlElement): Display | undefined {
    switch (element.name) {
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
    return { kind: "note", text: tag(kind, content.attributes["w:author"]), content, leads: true };
  }
}
