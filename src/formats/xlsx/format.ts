// Excel workbooks: SpreadsheetML, in ECMA-376 Part 1, §18. The ways in are read.ts, tidy/tidy.ts and
// merge/merge.ts.
// A sheet's cells are read in layers: stored-rows.ts has them as the file spells them, cells.ts decodes them,
// grid.ts makes the workbook engine's grid of them, and display.ts says how they are shown.
import type { Format } from "../format.ts";
import { typeByMainPart } from "../opc/recognise.ts";

const TYPES = {
  "spreadsheetml.sheet.main+xml": "xlsx",
  "spreadsheetml.template.main+xml": "xltx",
  "ms-excel.sheet.macroEnabled.main+xml": "xlsm",
  "ms-excel.template.macroEnabled.main+xml": "xltm",
  "ms-excel.addin.macroEnabled.main+xml": "xlam",
};

export const excel: Format = {
  recognise: (pack) => typeByMainPart(pack, TYPES),
  reader: () => import("./read.ts"),
  tidier: () => import("./tidy/tidy.ts"),
  merger: () => import("./merge/merge.ts"),
};
