import type { Format } from "../format.ts";
import { typeByMainPart } from "../opc/recognise.ts";

const TYPES = {
  "wordprocessingml.document.main+xml": "docx",
  "wordprocessingml.template.main+xml": "dotx",
  "ms-word.document.macroEnabled.main+xml": "docm",
  "ms-word.template.macroEnabledTemplate.main+xml": "dotm",
};

export const word: Format = {
  recognise: (pack) => typeByMainPart(pack, TYPES),
  reader: () => import("./read.ts"),
  tidier: () => import("./tidy.ts"),
  merger: () => import("./merge/merge.ts"),
  redliner: () => import("./redline/redline.ts"),
};
