// OpenDocument spreadsheets, as LibreOffice Calc saves them. The ways in are read.ts, tidy.ts and merge/merge.ts.
// scan.ts and cells.ts read the rows as the file spells them. grid.ts makes the workbook engine's grid of those,
// with the formats from styles/, and rows.ts says how they are shown.
import type { Format } from "../format.ts";
import { typeByMediaType } from "../odf/recognise.ts";

export const calc: Format = {
  recognise: (pack) => typeByMediaType(pack, { spreadsheet: "ods", "spreadsheet-template": "ots" }),
  reader: () => import("./read.ts"),
  merger: () => import("./merge/merge.ts"),
  tidier: () => import("./tidy.ts"),
};
