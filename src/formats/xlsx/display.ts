import { shortDigest } from "../../support/digest.ts";
import { isTrue } from "../opc/flag.ts";
import type { GridDisplay } from "../workbook/grid.ts";
import { type SheetCell, type SheetRow, valueOfText } from "../workbook/rows.ts";
import { arrayMark, type CellSource, storedValueOf, type XlsxCell } from "./cells.ts";
import { type LineSource, storedRowOf, type XlsxRow } from "./lines.ts";
import { GENERAL } from "./number-format.ts";
import type { StoredAttributes } from "./stored-rows.ts";
import type { Workbook } from "./workbook.ts";

const CELL_BASICS = new Set(["r", "s", "t"]);
const ROW_FLAGS = ["hidden", "collapsed"];

interface Shown {
  readonly text: string;
  readonly value?: string | undefined;
  readonly digest?: string;
}

/** How the cells of a sheet read in the outline. Its digests also cover what the model takes to be the same. */
export class SheetDisplay implements GridDisplay<CellSource, LineSource> {
  constructor(
    /** Undefined if rows may come from another version, and so have no place in this one. */
    private readonly part: string | undefined,
    private readonly workbook: Workbook,
  ) {}

  cell(cell: XlsxCell): SheetCell {
    const { meaning } = this.workbook;
    const { source } = cell;
    const style = meaning.styles.cellStyle(source.style);
    const { text, value, digest = "" } = this.#shown(cell, style.numberFormat);
    const mark = arrayMark(source);

    let rest = digest + (mark ?? "");
    for (const name in source.element?.attributes)
      if (!CELL_BASICS.has(name)) rest += `${name}=${source.element.attributes[name]}`;
    const extensions = source.element?.child("extLst");
    if (extensions) rest += meaning.keyOf(extensions);
    return {
      column: cell.start,
      text,
      value,
      formula:
        source.formula?.attributes.t === "dataTable" ? dataTable(source.formula.attributes) : cell.formula,
      mark,
      digest: rest ? shortDigest(style.digest + rest) : style.digest,
    };
  }

  row(row: XlsxRow): Pick<SheetRow, "formatting" | "span"> {
    const stored = storedRowOf(row);
    if (!stored) return { formatting: [] };
    const { attributes, offset, markup } = stored;
    const formatting = ROW_FLAGS.filter((flag) => isTrue(attributes[flag]));
    if (isTrue(attributes.customHeight)) formatting.push(`height=${Number(attributes.ht)}`);
    if (Number(attributes.outlineLevel)) formatting.push(`level=${attributes.outlineLevel}`);
    const style =
      isTrue(attributes.customFormat) && this.workbook.meaning.styles.cellStyle(attributes.s).digest;
    if (style) formatting.push(`style=${style}`);
    if (this.part === undefined) return { formatting };
    return { formatting, span: { part: this.part, start: offset, end: offset + markup.length } };
  }

  #shown({ source, formula, content }: XlsxCell, numberFormat: string): Shown {
    const isPlainNumber =
      content === source.value && !source.element && (source.type ?? "n") === "n" && numberFormat === GENERAL;
    if (isPlainNumber) return { text: content };
    const value = storedValueOf(source, this.workbook);
    if (typeof value === "string") return { text: value };
    if (typeof value === "number")
      return this.workbook.numbers.contentOf(value, numberFormat, Boolean(formula));
    return { text: value.text, value: valueOfText(value.text), digest: value.digest };
  }
}

function dataTable({ ref, dtr, r1, r2 = "" }: StoredAttributes): string {
  return `TABLE(${isTrue(dtr) ? `${r1},${r2}` : `,${r1}`}) in ${ref}`;
}
