// Builds binary workbooks. The names in comments are those of the records in [MS-XLSB].
import { officePackage } from "./opc.js";

const TYPE = "application/vnd.ms-excel";
const STATES = ["visible", "hidden", "veryHidden"];
const ERRORS = {
  "#NULL!": 0,
  "#DIV/0!": 7,
  "#VALUE!": 15,
  "#REF!": 23,
  "#NAME?": 29,
  "#NUM!": 36,
  "#N/A": 42,
};
const FIRST_CUSTOM_FORMAT = 164;
const HIDDEN_ROW = 0x10;

export const RECORD = {
  row: 0, // BrtRowHdr
  rk: 2, // BrtCellRk
  sharedCell: 7, // BrtCellIsst
  sharedString: 19, // BrtSSTItem
  numberFormat: 44, // BrtFmt
  style: 47, // BrtXF
  settings: 153, // BrtWbProp
  sheet: 156, // BrtBundleSh
};
/** The record types of a cell, by its value. */
const CONSTANTS = { error: 3, boolean: 4, number: 5, string: 6 };
const FORMULAS = { string: 8, number: 9, boolean: 10, error: 11 };
/** The record that begins each list. The next type ends it. */
const BEGIN = {
  sheet: 129,
  book: 131,
  sheets: 143,
  rows: 145,
  strings: 159,
  styleSheet: 278,
  numberFormats: 615,
  styles: 617,
};

/**
 * A sheet is a list of rows or `{ rows, state, hiddenRows }`. A cell is null, a number, a boolean, an error such as
 * "#N/A", text, or `{ value, format, inline, formula }`, where `formula` is compiled. `{ rk }` is the bits of a packed
 * number. `change` gets each part's records, as a list of `[type, bytes]`, and returns those to write.
 */
export function xlsb(sheets, { is1904 = false, change = (records) => records } = {}) {
  const tables = { strings: [], formats: ["General"] };
  const part = (type, records, links) => ({
    type: `${TYPE}.${type}`,
    data: Buffer.concat(change(records).map(spell)),
    links,
  });
  const models = Object.entries(sheets).map(([name, sheet], index) => ({
    ...(Array.isArray(sheet) ? { rows: sheet } : sheet),
    name,
    id: `sheet${index + 1}`,
  }));
  const entries = models.map(({ name, id, state = "visible" }, index) => [
    RECORD.sheet,
    join(uint32(STATES.indexOf(state), index + 1), text(id), text(name)),
  ]);
  const book = list(BEGIN.book, [
    [RECORD.settings, uint32(Number(is1904), 0, 0)],
    ...list(BEGIN.sheets, entries),
  ]);
  // These fill the tables.
  const sheetParts = models.map((model) => [
    `xl/worksheets/${model.id}.bin`,
    part("worksheet", sheetRecords(model, tables)),
  ]);
  const strings = tables.strings.map((string) => [RECORD.sharedString, join([0], text(string))]);
  return officePackage({
    "xl/workbook.bin": part("sheet.binary.macroEnabled.main", book, {
      ...Object.fromEntries(models.map(({ id }) => [id, ["worksheet", `worksheets/${id}.bin`]])),
      strings: ["sharedStrings", "sharedStrings.bin"],
      styles: ["styles", "styles.bin"],
    }),
    ...Object.fromEntries(sheetParts),
    "xl/sharedStrings.bin": part(
      "sharedStrings",
      list(BEGIN.strings, strings, uint32(strings.length, strings.length)),
    ),
    "xl/styles.bin": part("styles", styleRecords(tables.formats)),
  });
}

/** The compiled formula `=1+number`: PtgInt, PtgInt, PtgAdd. */
export const onePlus = (number) => join([0x1e], uint16(1), [0x1e], uint16(number), [0x03]);

function sheetRecords({ rows, hiddenRows = [] }, tables) {
  const records = rows.flatMap((cells, index) => {
    const flags = hiddenRows.includes(index + 1) ? HIDDEN_ROW : 0;
    return [
      [RECORD.row, join(uint32(index, 0), uint16(300), [0, flags, 0], uint32(0))],
      ...cells.flatMap((cell, column) => (cell === null ? [] : [cellRecord(cell, column, tables)])),
    ];
  });
  return list(BEGIN.sheet, list(BEGIN.rows, records));
}

function cellRecord(cell, column, { strings, formats }) {
  const {
    value,
    rk,
    inline,
    formula,
    format = "General",
  } = typeof cell === "object" ? cell : { value: cell };
  const head = uint32(column, placeIn(formats, format));
  if (rk !== undefined) return [RECORD.rk, join(head, uint32(rk))];
  const kind = Object.hasOwn(ERRORS, value) ? "error" : typeof value;
  const content = VALUES[kind](value);
  if (formula)
    return [FORMULAS[kind], join(head, content, uint16(0), uint32(formula.length), formula, uint32(0))];
  if (kind === "string" && !inline) return [RECORD.sharedCell, join(head, uint32(placeIn(strings, value)))];
  return [CONSTANTS[kind], join(head, content)];
}

/** One style for each number format. */
function styleRecords(formats) {
  const ids = formats.map((_, index) => index && FIRST_CUSTOM_FORMAT + index);
  const codes = formats
    .map((code, index) => [RECORD.numberFormat, join(uint16(ids[index]), text(code))])
    .slice(1);
  const styles = ids.map((id) => [RECORD.style, uint16(0, id, 0, 0, 0, 0, 0, 1)]);
  return list(BEGIN.styleSheet, [
    ...list(BEGIN.numberFormats, codes, uint32(codes.length)),
    ...list(BEGIN.styles, styles, uint32(styles.length)),
  ]);
}

const VALUES = {
  error: (error) => [ERRORS[error]],
  boolean: (boolean) => [Number(boolean)],
  number: (number) => new Float64Array([number]).buffer,
  string: (string) => text(string),
};

const placeIn = (table, item) => (table.includes(item) ? table.indexOf(item) : table.push(item) - 1);
const list = (begin, records, head = join()) => [[begin, head], ...records, [begin + 1, join()]];
const join = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
const uint16 = (...numbers) => Buffer.from(new Uint16Array(numbers).buffer);
const uint32 = (...numbers) => Buffer.from(new Uint32Array(numbers).buffer);
const text = (string) => join(uint32(string.length), Buffer.from(string, "utf16le"));
/** Seven bits a byte, the lowest first. */
const varying = (number) => (number < 128 ? [number] : [128 + (number % 128), ...varying(number >> 7)]);
const spell = ([type, data]) => join(varying(type), varying(data.length), data);
