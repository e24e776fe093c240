import { words } from "../../../flow/vocabulary.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { WordMeaning } from "../meaning.ts";
import { noteKindCitedBy, WordNotes } from "../notes.ts";
import { fieldsIn } from "./fields.ts";
import { Inheritance } from "./restated.ts";
import { plainValue } from "./values.ts";

/** The formatting that people set, and that comes unchanged through a save by LibreOffice. */
const RUN_FORMATS = words(`
  w:b@w:val w:i@w:val w:u@w:val w:strike@w:val w:caps@w:val w:smallCaps@w:val w:vanish@w:val w:sz@w:val
  w:color@w:val w:highlight@w:val w:vertAlign@w:val`);
const PARAGRAPH_FORMATS = words("w:jc@w:val w:spacing@w:before w:spacing@w:after w:pageBreakBefore@w:val");
const NO_COLOUR = /^(auto|000000|none)$/;
const REVISIONS = /^w:(ins|del|moveFrom|moveTo)$/;

/** What a reader sees of a paragraph, a row or a table, in terms that are the same whichever application saved it. */
export class Looks {
  readonly #inheritance: Inheritance;
  readonly #notes: WordNotes;

  constructor(private readonly meaning: WordMeaning) {
    this.#inheritance = new Inheritance(meaning.pack);
    this.#notes = new WordNotes(meaning.graph);
  }

  /** Equal for blocks that look alike. What it cannot judge, such as a chart, must also be spelled alike. */
  of(block: XmlElement): string {
    const facts: string[] = [];
    let lastFormat = "";
    const visit = (element: XmlElement): void => {
      if (this.meaning.isNoise(element)) return;
      if (element.name === "w:t") {
        const format = this.#runFormat(element.parent ?? element);
        if (element.text.trim() && format !== lastFormat) {
          facts.push(`<${format}>`);
          lastFormat = format;
        }
        facts.push(element.text.replace(/\s/g, ""));
        return;
      }
      const fact = this.#factOf(element);
      if (fact) facts.push(`<${fact}>`);
      if (element.name !== "w:pPr" && element.name !== "w:rPr") element.elements().forEach(visit);
    };
    visit(block);
    const fields = fieldsIn(block.root).filter(
      ({ begin }) => begin.start > block.start && begin.end < block.end,
    );
    const texts = block.descendants("w:t").map(({ text }) => text);
    return [facts.join(""), texts.join(""), ...fields.map(({ instruction }) => instruction)].join("\n");
  }

  #factOf(element: XmlElement): string | undefined {
    const { name, attributes } = element;
    const noteKind = noteKindCitedBy(element);
    if (noteKind) return `${noteKind} ${this.#notes.find(noteKind, attributes["w:id"])?.text.trim()}`;
    if (name === "w:p") return this.#paragraphFormat(element);
    if (name === "w:tc") return `cell ${fillOf(element.child("w:tcPr", "w:shd"))}`;
    if (name === "w:hyperlink") return `${this.meaning.linkOf(element)?.target} ${attributes["w:anchor"]}`;
    if (name === "a:blip") return this.meaning.attributeOf(element, "r:embed");
    if (name === "w:br" || name === "w:tab" || name === "w:tr" || REVISIONS.test(name)) return name;
    const isOpaque =
      /^(w:object|w:pict|w:sym|w:sdtPr|w:ffData|m:oMath)$/.test(name) ||
      (name === "a:graphicData" && !element.child("pic:pic"));
    return isOpaque ? this.meaning.keyOf(element) : undefined;
  }

  #paragraphFormat(paragraph: XmlElement): string {
    const role = this.#inheritance.styles.roleOf(paragraph);
    const formats = PARAGRAPH_FORMATS.map((format) => this.#inheritance.valueIn(paragraph, format));
    const hasSection = paragraph.child("w:pPr", "w:sectPr") !== undefined;
    return [role?.kind, role?.level, role?.bullet, hasSection, ...formats].join();
  }

  #runFormat(run: XmlElement): string {
    const formats = RUN_FORMATS.map((format) => this.#inheritance.valueIn(run, format));
    const font = this.#inheritance
      .settingsIn(run, "w:rFonts")
      .map(({ attributes }) => attributes["w:asciiTheme"] ?? attributes["w:ascii"])
      .find(Boolean);
    return [
      ...formats.map((value) => value?.replace(NO_COLOUR, "")),
      font,
      fillOf(run.child("w:rPr", "w:shd")),
    ].join();
  }
}

function fillOf(shading: XmlElement | undefined): string {
  return (shading && plainValue(shading, "w:fill"))?.replace(/^(auto|ffffff)$/, "") ?? "";
}
