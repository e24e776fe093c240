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
