import type { Format } from "../format.ts";
import { typeByMainPart } from "../opc/recognise.ts";

export const binaryExcel: Format = {
  recognise: (pack) => typeByMainPart(pack, { "ms-excel.sheet.binary.macroEnabled.main": "xlsb" }),
  reader: () => import("./read.ts"),
  tidier: () => import("./tidy.ts"),
};
