import { type Address, parseRange } from "../../sheet/address.ts";
import type { GridCell } from "../../sheet/model.ts";
import { copyFormula } from "../../sheet/references.ts";
import { isTrue } from "../opc/flag.ts";
import { ExpansionLimit } from "../workbook/expansion-limit.ts";
import { numberContent } from "../workbook/grid.ts";
import type { StoredCell, StoredFormula, StoredRow } from "./stored-rows.ts";
import { type RichText, readRichText, richText, unescapeText } from "./strings.ts";
import type { Workbook } from "./workbook.ts";

export interface CellSource extends StoredCell {
  /** A key for the cached result of a formula. Undefined for a typed value. */
  readonly result?: string;
}

export type XlsxCell = GridCell<CellSource>;

/** The content of the cells that an array formula fills, besides its first. */
export const SPILLED = "(result of an array)";

const SHORT_NUMBER = /^-?[1-9]\d{0,8}(\.\d{0,4}[1-9])?$/;

/** Decodes the cells (CT_Cell) of one sheet. Rows must come in order, as formulas may be shared or fill the rows below. */
export class CellReader {
  readonly #sharedFormulas = new Map<string | undefined, Address & { formula: string }>();
  readonly #expansion = new ExpansionLimit();
  #arrays: NonNullable<ReturnType<typeof parseRange>>[] = [];

  constructor(private readonly workbook: Workbook) {}

  read({ number, cells }: StoredRow): XlsxCell[] {
    if (this.#arrays.length) this.#arrays = this.#arrays.filter(({ row, rows }) => number < row + rows);
    return cells.map((cell) => this.#readCell(cell));
  }

  /** Whether cells of another workbook would read the same here, given the same markup. */
  readsAlike(cells: readonly XlsxCell[], other: Workbook): boolean {
    const { strings, meaning } = this.workbook;
    if (this.#arrays.length) return false;
    return cells.every(({ style, source, formula }) => {
      const isSpilled = !formula && source.result !== undefined;
      if (isSpilled || source.formula?.attributes.t) return false;
      if (meaning.formats.at(source.style).key !== style) return false;
      if (source.type !== "s") return true;
      const [here, there] = [strings[Number(source.value)], other.strings[Number(source.value)]];
      return here?.content === there?.content;
    });
  }

  #readCell(stored: StoredCell): XlsxCell {
    const { column } = stored;
    const isSpilled =
      this.#arrays.length > 0 &&
      this.#arrays.some((array) => column >= array.column && column < array.column + array.columns);
    const formula = stored.formula && this.#formulaOf(stored.formula, stored);
    const value = this.#keyOfValue(stored);
    let content = isSpilled ? SPILLED : value;
    if (formula) content = "";
    if (stored.element) content = [content, ...this.#extrasOf(stored, formula)].filter(Boolean).join("\0");
    return {
      start: column,
      count: 1,
      content,
      formula,
      style: this.workbook.meaning.formats.at(stored.style).key,
      source: formula || isSpilled ? withResult(stored, value) : stored,
    };
  }

  #keyOfValue(stored: StoredCell): string {
    // Most numbers are already spelled as the model spells them.
    if ((stored.type ?? "n") === "n" && stored.value && SHORT_NUMBER.test(stored.value)) return stored.value;
    const value = storedValueOf(stored, this.workbook);
    if (typeof value === "string") return value;
    if (typeof value === "number") return numberContent(value);
    if (stored.type === "s") this.#expansion.spend(value.text);
    return value.content;
  }

  #extrasOf(stored: StoredCell, formula: string | undefined): (string | undefined)[] {
    // These index the metadata of a dynamic array, and that of a rich value such as a picture in a cell.
    const { cm, vm } = stored.element?.attributes ?? {};
    const extensions = stored.element?.child("extLst");
    return [
      arrayMark(stored),
      cm && "dynamic",
      formula ? undefined : vm,
      extensions && this.workbook.meaning.keyOf(extensions),
    ];
  }

  #formulaOf({ attributes, text }: StoredFormula, { row, column }: Address): string | undefined {
    const { t: type, si: group, ref, dtr, r1, r2 = "" } = attributes;
    if (type !== "shared") {
      const filled = type && parseRange(ref);
      if (filled) this.#arrays.push(filled);
      return type === "dataTable" ? `TABLE(${r1},${r2},${isTrue(dtr)})` : text || undefined;
    }
    // CT_CellFormula: only the first cell of a shared formula spells it, and the others are copies of that one.
    if (text) {
      this.#sharedFormulas.set(group, { row, column, formula: text });
      return text;
    }
    const first = this.#sharedFormulas.get(group);
    if (!first) return `shared ${group}`;
    this.#expansion.spend(first.formula);
    return copyFormula(first.formula, row - first.row, column - first.column);
  }
}

function withResult(stored: StoredCell, result: string): CellSource {
  const { row, column, markup, style, type, formula, value, element } = stored;
  return { row, column, markup, style, type, formula, value, element, result };
}

export function arrayMark({ formula }: StoredCell): string | undefined {
  if (formula?.attributes.t !== "array") return undefined;
  const { rows = 1, columns = 1 } = parseRange(formula.attributes.ref) ?? {};
  return `array ${rows}×${columns}`;
}

/** A number, a text, or what is shown as it is: TRUE, an error, an ISO date, or "" for nothing. */
export type StoredValue = number | RichText | string;

/** What a cell holds: the typed value, or the stored result of its formula. The types are those of ST_CellType. */
export function storedValueOf(
  { type, value, element }: StoredCell,
  { meaning, strings }: Workbook,
): StoredValue {
  const inline = element?.child("is");
  if (inline) return readRichText(inline, meaning);
  if (value === undefined) return "";
  if (type === "inlineStr" || (type === "str" && value)) return richText(unescapeText(value));
  const trimmed = value.trim();
  if (trimmed === "") return "";
  if (type === "s") return strings[Number(value)] ?? richText(`(no string ${value})`);
  if (type === "b") return isTrue(trimmed) ? "TRUE" : "FALSE";
  const number = Number(value);
  return type === "e" || type === "d" || !Number.isFinite(number) ? value : number;
}
