// Reads a sheet's records into the workbook engine's grid. The way in is `readGrid`. Names in Brt… are those of
// [MS-XLSB].
import type { Grid, GridCell, GridRow, Properties } from "../../sheet/model.ts";
import { cached } from "../../support/collections.ts";
import { digestIfAny } from "../../support/digest.ts";
import { ExpansionLimit } from "../workbook/expansion-limit.ts";
import { isInOrder, numberContent, putInOrder, textContent } from "../workbook/grid.ts";
import { type SheetCell, valueOfText } from "../workbook/rows.ts";
import type { NumberFormatter } from "../xlsx/number-format.ts";
import { type RichText, richText } from "../xlsx/strings.ts";
import { type BinaryRecord, keyOfRecord, stringAt } from "./records.ts";

/** BrtRowHdr. The cells that follow are in its row. */
const ROW = 0;
/** The record types of cells start at 1: seven constants, four formulas, and the constants again without a column. */
const CONSTANTS = ["blank", "packed", "error", "boolean", "number", "text", "shared"] as const;
const RESULTS = ["text", "number", "boolean", "error"] as const;
const CELL_KINDS = [...CONSTANTS, ...RESULTS, ...CONSTANTS];
/** BrtWsDim, BrtSel, and BrtRwDescent, the row's text baseline, with the two records that enclose it. */
const NOISE = new Set([148, 152, 1024, 37, 38]);
const VIEW = 137;
/** Of a view's flags, the one that says whether its tab is selected. */
const SELECTED = 0x40;
/** In the byte at offset 11 of BrtRowHdr. */
const [OUTLINE_LEVEL, HIDDEN, CUSTOM_HEIGHT, CUSTOM_STYLE] = [0x07, 0x10, 0x20, 0x40];
const ERRORS: Readonly<Record<number, string>> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};

export interface BinaryWorkbook {
  readonly strings: readonly RichText[];
  /** By the index of a cell's style. */
  readonly numberFormats: readonly string[];
  readonly numbers: NumberFormatter;
}

interface Content extends Pick<SheetCell, "text" | "value"> {
  readonly end: number;
  readonly digest?: string;
  /** As `GridCell.content`, if that is not the text. */
  readonly key?: string;
}

/** A cell's source is how it is shown, and a row's is its record. */
export type BinaryGrid = Grid<SheetCell, Buffer>;

/** `rest` is a key for all in the sheet that is not a row or a cell. */
export function readGrid(
  name: string,
  records: Iterable<BinaryRecord>,
  workbook: BinaryWorkbook,
): { grid: BinaryGrid; rest: string } {
  const rows: (GridRow<SheetCell, Buffer> & { cells: GridCell<SheetCell>[] })[] = [];
  const expansion = new ExpansionLimit();
  let rest = "";
  for (const record of records) {
    const { type, data } = record;
    const cells = rows.at(-1)?.cells;
    if (type === ROW) {
      const settings = rowFormatting(data).join();
      rows.push({ start: data.readUInt32LE(0) + 1, count: 1, settings, source: data, cells: [] });
    } else if (cells && type <= CELL_KINDS.length) {
      const cell = readCell(record, cells.at(-1)?.start ?? 0, workbook);
      if (CELL_KINDS[type - 1] === "shared") expansion.spend(cell.source.text);
      cells.push(cell);
    } else if (type === VIEW) rest += `view=${data.readUInt16LE(0) & ~SELECTED} `;
    else if (!NOISE.has(type)) rest += keyOfRecord(record);
  }
  const formats = new Map<string, Properties>();
  const grid: BinaryGrid = {
    name,
    rows: isInOrder(rows) ? rows : putInOrder(rows),
    columns: [],
    textOf: ({ source }) => source.text,
    formatOf: ({ style }) => cached(formats, style, () => formatAt(style, workbook)),
    settingsOf: ({ source }) => rowSettings(source),
  };
  return { grid, rest };
}

/** Of a binary style, only the number format is read. */
function formatAt(style: string, { numberFormats }: BinaryWorkbook): Properties {
  const code = numberFormats[Number(style)];
  return {
    ...(code && code !== numberFormats[0] && { "number format": code }),
    ...(style && { style: `number ${style}` }),
  };
}

function rowSettings(data: Buffer): Properties {
  const flags = data.readUInt8(11);
  return {
    ...(flags & CUSTOM_HEIGHT && { height: String(data.readUInt16LE(8) / 20) }),
    ...(flags & HIDDEN && { hidden: "on" }),
    ...(flags & OUTLINE_LEVEL && { "outline level": String(flags & OUTLINE_LEVEL) }),
    ...(flags & CUSTOM_STYLE && { style: `number ${data.readUInt32LE(4)}` }),
  };
}

export function rowFormatting(data: Buffer): string[] {
  const flags = data.readUInt8(11);
  return [
    flags ? `flags=${flags}` : [],
    flags & CUSTOM_HEIGHT ? `height=${data.readUInt16LE(8) / 20}` : [],
    flags & CUSTOM_STYLE ? `style=${data.readUInt32LE(4)}` : [],
  ].flat();
}

/** A formula is compiled, so it counts only in the digest, and its result stands as the content. */
function readCell(
  { type, data }: BinaryRecord,
  previousColumn: number,
  workbook: BinaryWorkbook,
): GridCell<SheetCell> {
  const hasColumn = type <= CONSTANTS.length + RESULTS.length;
  const isResult = hasColumn && type > CONSTANTS.length;
  const body = data.subarray(hasColumn ? 8 : 4);
  const style = data.readUIntLE(hasColumn ? 4 : 0, 3);
  const numberOf = (number: number, end: number): Content => ({
    ...workbook.numbers.contentOf(number, workbook.numberFormats[style] ?? "General", isResult),
    end,
    key: numberContent(number),
  });
  const {
    text,
    value,
    end,
    key = text,
    digest = "",
  } = contentOf(CELL_KINDS[type - 1], body, numberOf, workbook.strings);
  const [column, compiled] = [
    (hasColumn ? data.readUInt32LE(0) : previousColumn) + 1,
    body.toString("base64", end),
  ];
  const source = {
    column,
    text,
    value,
    mark: isResult ? "formula" : undefined,
    formulaDigest: isResult ? digestIfAny(compiled) : undefined,
    digest: digestIfAny([style || "", digest, compiled].join(" ").trim()),
  };
  const content = compiled ? `${key}\0${digestIfAny(compiled)}` : key;
  return { start: column, count: 1, content, style: String(style || ""), source };
}

function contentOf(
  kind: (typeof CELL_KINDS)[number] | undefined,
  body: Buffer,
  numberOf: (number: number, end: number) => Content,
  strings: readonly RichText[],
): Content {
  switch (kind) {
    case "packed":
      return numberOf(unpack(body.readInt32LE(0)), 4);
    case "number":
      return numberOf(body.readDoubleLE(0), 8);
    case "error":
      return { text: ERRORS[body.readUInt8(0)] ?? `#${body.readUInt8(0)}!`, end: 1 };
    case "boolean":
      return { text: body.readUInt8(0) ? "TRUE" : "FALSE", end: 1 };
    case "text":
    case "shared": {
      const shared = (index: number): RichText => strings[index] ?? richText(`(no string ${index})`);
      const content =
        kind === "text" ? { ...stringAt(body, 0), digest: "" } : { ...shared(body.readUInt32LE(0)), end: 4 };
      return { ...content, value: valueOfText(content.text), key: textContent(content.text, content.digest) };
    }
    default:
      return { text: "", end: 0 };
  }
}

/**
 * RkNumber: thirty bits hold an integer or the top of a double. Two more say which, and whether it counts hundredths.
 */
function unpack(bits: number): number {
  const double = Buffer.alloc(8);
  double.writeInt32LE(bits & ~3, 4);
  const number = bits & 2 ? bits >> 2 : double.readDoubleLE(0);
  return bits & 1 ? number / 100 : number;
}
