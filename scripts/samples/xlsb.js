import { officePackage } from "./opc.js";

const TYPE = "application/vnd.ms-excel";

/**
 * A binary workbook ([MS-XLSB]) with one sheet. A cell is a number, text or a boolean. `change` gets each part's
 * records, as a list of `[type, bytes]`, and returns those to write.
 */
export function xlsb(rows, change = (records) => records) {
  const strings = rows.flat().filter((cell) => typeof cell === "string");
  const cellRecord = (cell, column) => {
    if (typeof cell === "string") return [7, join(words(column, 0, strings.indexOf(cell)))];
    if (typeof cell === "boolean") return [4, join(words(column, 0), [Number(cell)])];
    const number = Buffer.from(new Float64Array([cell]).buffer);
    return [5, join(words(column, 1), number)];
  };
  const sheet = rows.flatMap((cells, row) => [
    [0, join(words(row, 0, 300, 0), [0])],
    ...cells.map(cellRecord),
  ]);
  const styles = [
    [44, join([164, 0], text("0.00"))],
    [617, words(2)],
    [47, words(0, 0, 0, 0)],
    [47, words(164 << 16, 0, 0, 0)],
  ];
  const part = (type, records, links) => ({
    type: `${TYPE}.${type}`,
    data: Buffer.concat(change(records).map(spell)),
    links,
  });
  const entry = [156, join(words(0, 1), text("sheet"), text("Data"))];
  return officePackage({
    "xl/workbook.bin": part("sheet.binary.macroEnabled.main", [[153, words(0, 0, 0)], entry], {
      sheet: ["worksheet", "worksheets/sheet1.bin"],
      strings: ["sharedStrings", "sharedStrings.bin"],
      styles: ["styles", "styles.bin"],
    }),
    "xl/worksheets/sheet1.bin": part("worksheet", [[137, words(0)], ...sheet]),
    "xl/sharedStrings.bin": part(
      "sharedStrings",
      strings.map((string) => [19, join([0], text(string))]),
    ),
    "xl/styles.bin": part("styles", styles),
  });
}

const join = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
const words = (...numbers) => Buffer.from(new Uint32Array(numbers).buffer);
const text = (string) => join(words(string.length), Buffer.from(string, "utf16le"));
/** Seven bits a byte, the lowest first. */
const varying = (number) => (number < 128 ? [number] : [128 + (number % 128), ...varying(number >> 7)]);
const spell = ([type, data]) => join(varying(type), varying(data.length), data);
