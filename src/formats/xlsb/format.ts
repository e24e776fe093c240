// Binary Excel workbooks: an Office package whose workbook, sheets, strings and styles are records, as [MS-XLSB]
// describes. The ways in are read.ts and tidy.ts. With no merger of its own, it is merged part by part.
import type { Format } from "../format.ts";
import { typeByMainPart } from "../opc/recognise.ts";

export const binaryExcel: Format = {
  recognise: (pack) => typeByMainPart(pack, { "ms-excel.sheet.binary.macroEnabled.main": "xlsb" }),
  reader: () => import("./read.ts"),
  tidier: () => import("./tidy.ts"),
};
