import { type Address, columnNumber, parseRange } from "../../sheet/address.ts";
import { copyFormula } from "../../sheet/references.ts";
import { shortDigest } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { isTrue } from "../opc/flag.ts";
import { spanOf } from "../outline.ts";
import { Expansion } from "../workbook/expansion.ts";
import { type SheetCell, type SheetRow, valueOfText } from "../workbook/rows.ts";
import type { WorkbookMeaning } from "./meaning.ts";
import type { NumberFormatter } from "./number-format.ts";
import { type RichText, readRichText, unescapeText } from "./strings.ts";

const CELL_BASICS = new Set(["r", "s", "t"]);
const ROW_FLAGS = ["hidden", "collapsed"];

/** What the sheets of one workbook share. */
export interface Workbook {
  readonly meaning: WorkbookMeaning;
  readonly strings: readonly RichText[];
  readonly numbers: NumberFormatter;
  /** The names of those who wrote threaded comments, by id. */
  readonly people: ReadonlyMap<string | undefined, string | undefined>;
}

interface Content {
  readonly text: string;
  readonly value?: string | undefined;
  readonly digest?: string;
}

/** Reads the rows of one sheet. They must come in order, as positions may be implied and formulas shared. */
export class RowReader {
  readonly #sharedFormulas = new Map<string | undefined, Address & { formula: string }>();
  readonly #expansion = new Expansion();
  #row = 0;

  constructor(private readonly workbook: Workbook) {}

  read(element: XmlElement): SheetRow {
    this.#row = Math.max(0, Math.trunc(Number(element.attributes.r))) || this.#row + 1;
    let column = 0;
    const cells = element.elements("c").map((cell) => {
      column = columnNumber(cell.attributes.r ?? "") || column + 1;
      return this.#readCell(cell, column);
    });
    return { row: this.#row, cells, formatting: this.#formattingOf(element), span: spanOf(element) };
  }

  #formattingOf({ attributes }: XmlElement): string[] {
    const facts = ROW_FLAGS.filter((flag) => isTrue(attributes[flag]));
    if (isTrue(attributes.customHeight)) facts.push(`height=${Number(attributes.ht)}`);
    if (Number(attributes.outlineLevel)) facts.push(`level=${attributes.outlineLevel}`);
    const style =
      isTrue(attributes.customFormat) && this.workbook.meaning.styles.cellStyle(attributes.s).digest;
    return style ? [...facts, `style=${style}`] : facts;
  }

  #readCell(element: XmlElement, column: number): SheetCell {
    const { meaning } = this.workbook;
    const style = meaning.styles.cellStyle(element.attributes.s);
    const source = element.child("f");
    const formula = source && this.#formulaOf(source, column);
    const { text, value, digest = "" } = this.#contentOf(element, style.numberFormat, Boolean(formula));
    const mark = source?.attributes.t === "array" ? arrayMark(source) : undefined;

    let rest = digest + (mark ?? "");
    for (const name in element.attributes)
      if (!CELL_BASICS.has(name)) rest += `${name}=${element.attributes[name]}`;
    const extensions = element.child("extLst");
    if (extensions) rest += meaning.keyOf(extensions);
    return {
      column,
      text,
      value,
      formula,
      mark,
      digest: rest ? shortDigest(style.digest + rest) : style.digest,
    };
  }

  #formulaOf({ attributes, text }: XmlElement, column: number): string | undefined {
    const { t: type, si: group, ref, dtr, r1, r2 } = attributes;
    if (type === "dataTable") return `TABLE(${isTrue(dtr) ? `${r1},${r2 ?? ""}` : `,${r1}`}) in ${ref}`;
    if (type !== "shared") return text || undefined;
    if (text) {
      this.#sharedFormulas.set(group, { row: this.#row, column, formula: text });
      return text;
    }
    const first = this.#sharedFormulas.get(group);
    if (first) this.#expansion.spend(first.formula);
    return first
      ? copyFormula(first.formula, this.#row - first.row, column - first.column)
      : `shared ${group}`;
  }

  #contentOf(element: XmlElement, numberFormat: string, isResult: boolean): Content {
    const { meaning, strings, numbers } = this.workbook;
    const inline = element.child("is");
    if (inline) return textContent(readRichText(inline, meaning));
    const stored = element.child("v")?.text ?? "";
    const type = element.attributes.t;
    if (type === "str" || type === "inlineStr")
      return textContent({ text: unescapeText(stored), digest: "" });
    if (stored.trim() === "") return { text: "" };
    if (type === "s") {
      const shared = strings[Number(stored)] ?? { text: `(no string ${stored})`, digest: "" };
      this.#expansion.spend(shared.text);
      return textContent(shared);
    }
    if (type === "b") return { text: isTrue(stored.trim()) ? "TRUE" : "FALSE" };
    const number = Number(stored);
    if (type === "e" || type === "d" || !Number.isFinite(number)) return { text: stored };
    return numbers.contentOf(number, numberFormat, isResult);
  }
}

function textContent({ text, digest }: RichText): Content {
  return { text, value: valueOfText(text), digest };
}

function arrayMark({ attributes }: XmlElement): string {
  const { rows = 1, columns = 1 } = parseRange(attributes.ref) ?? {};
  return `array ${rows}×${columns}`;
}
