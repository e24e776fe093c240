// Word documents: WordprocessingML, in ECMA-376 Part 1, §17. The ways in are read.ts, tidy.ts, merge/merge.ts and
// redline/redline.ts.
// vocabulary.ts and meaning.ts say what counts as a change, and profile.ts how the text engine reads the markup.
// derived/ tells what Word works out, such as the results of fields, from what people typed.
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
