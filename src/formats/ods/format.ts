import type { Format } from "../format.ts";
import { typeByMediaType } from "../odf/recognise.ts";

export const calc: Format = {
  recognise: (pack) => typeByMediaType(pack, { spreadsheet: "ods", "spreadsheet-template": "ots" }),
  reader: () => import("./read.ts"),
  merger: () => import("./merge/merge.ts"),
  tidier: () => import("./tidy.ts"),
};
