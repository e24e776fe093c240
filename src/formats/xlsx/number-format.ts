import { format, isDateFormat } from "numfmt";
import type { Cell } from "../../flow/outline.ts";
import { cached } from "../../support/collections.ts";
import { numberContent } from "../workbook/grid.ts";

export const GENERAL = "General";
const ISO_DATE = "yyyy-mm-dd";
const DAYS_FROM_1900_TO_1904 = 1462;

/** A file does not spell these (`numFmt` in ECMA-376). 14 and 22 follow the reader's region, and are shown the ISO way. */
const BUILT_IN: Readonly<Record<number, string>> = {
  0: GENERAL,
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  5: "$#,##0_);($#,##0)",
  6: "$#,##0_);[Red]($#,##0)",
  7: "$#,##0.00_);($#,##0.00)",
  8: "$#,##0.00_);[Red]($#,##0.00)",
  9: "0%",
  10: "0.00%",
  11: "0.00E+00",
  12: "# ?/?",
  13: "# ??/??",
  14: ISO_DATE,
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
  22: `${ISO_DATE} h:mm`,
  37: "#,##0_);(#,##0)",
  38: "#,##0_);[Red](#,##0)",
  39: "#,##0.00_);(#,##0.00)",
  40: "#,##0.00_);[Red](#,##0.00)",
  41: '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)',
  42: '_($* #,##0_);_($* (#,##0);_($* "-"_);_(@_)',
  43: '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)',
  44: '_($* #,##0.00_);_($* (#,##0.00);_($* "-"??_);_(@_)',
  45: "mm:ss",
  46: "[h]:mm:ss",
  47: "mm:ss.0",
  48: "##0.0E+0",
  49: "@",
};

/** The built-in formats that are not listed differ by region. Most are East Asian dates and times. */
export function builtInFormat(id: number): string {
  if (id === 32 || id === 33) return "h:mm:ss";
  return BUILT_IN[id] ?? ((id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? ISO_DATE : GENERAL);
}

/** The two that follow the reader's region, as LibreOffice spells them out in a save. */
const REGIONAL: Readonly<Record<number, string>> = { 14: "m/d/yyyy", 22: "m/d/yyyy h:mm" };

/** Padding, a bracket, or a run of literal text: quoted, escaped, or of characters that need neither. */
const tokensWith = (bare: string): RegExp =>
  new RegExp(String.raw`[_*].|\[[^\]]*\]|((?:\\.|"[^"]*"|[${bare}])+)|[YMDHS]`, "g");
const [NUMBER_LITERALS, DATE_LITERALS] = ["- ()$€£", "- ()$€£,."];

/** One spelling for a format, however a program quotes its text and capitalises its codes. Undefined for General. */
export function comparableFormat(id: number, code: string | undefined): string | undefined {
  const spelled = code ?? REGIONAL[id] ?? BUILT_IN[id] ?? `[built-in ${id}]`;
  if (spelled.toLowerCase() === "general") return undefined;
  const isDate = !/[0#?]/.test(spelled.replace(/\[[^\]]*\]|"[^"]*"|\\./g, ""));
  const bare = isDate ? DATE_LITERALS : NUMBER_LITERALS;
  return spelled.replace(tokensWith(bare), (token, literal: string | undefined) => {
    if (literal !== undefined) {
      const text = literal.replace(/\\(.)|"([^"]*)"/g, "$1$2");
      return [...text].every((character) => bare.includes(character)) ? text : `"${text}"`;
    }
    if (/^\[[a-z]{3,}\]$/i.test(token)) return token.toLowerCase();
    return token.length === 1 ? token.toLowerCase() : token;
  });
}

/** Writes numbers as a workbook shows them. */
export class NumberFormatter {
  readonly #writers = new Map<string, (number: number) => string>();

  constructor(readonly startsIn1904: boolean) {}

  /** A number that its format hides, or cannot show, is written plainly. */
  contentOf(number: number, pattern: string, isResult: boolean): Pick<Cell, "text" | "value"> {
    const exact = String(number);
    const rounded = numberContent(number);
    // The last digits of a result depend on the order of calculation.
    const value = isResult ? rounded : exact;
    const text = (pattern !== GENERAL && this.#format(number, pattern)) || rounded;
    return text === value ? { text } : { text, value };
  }

  #format(number: number, pattern: string): string {
    try {
      const text = cached(this.#writers, pattern, () => this.#writerOf(pattern))(number);
      // numfmt overflows where it scales a number that is near the largest or the smallest.
      return text.includes("Infinity") || text.includes("NaN") ? "" : text;
    } catch {
      return "";
    }
  }

  #writerOf(pattern: string): (number: number) => string {
    const isDate = !/\[(h+|m+|s+)\]/i.test(pattern) && isDateFormat(pattern);
    const offset = this.startsIn1904 && isDate ? DAYS_FROM_1900_TO_1904 : 0;
    const write = (number: number): string => format(pattern, number + offset, { overflow: "" }).trim();
    // Days are slow to write, and the same ones recur.
    const days = new Map<number, string>();
    return (number) =>
      isDate && Number.isInteger(number) ? cached(days, number, () => write(number)) : write(number);
  }
}
