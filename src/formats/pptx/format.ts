import type { Format } from "../format.ts";
import { typeByMainPart } from "../opc/recognise.ts";

const TYPES = {
  "presentationml.presentation.main+xml": "pptx",
  "presentationml.template.main+xml": "potx",
  "presentationml.slideshow.main+xml": "ppsx",
  "ms-powerpoint.presentation.macroEnabled.main+xml": "pptm",
  "ms-powerpoint.template.macroEnabled.main+xml": "potm",
  "ms-powerpoint.slideshow.macroEnabled.main+xml": "ppsm",
};

export const powerPoint: Format = {
  recognise: (pack) => typeByMainPart(pack, TYPES),
  reader: () => import("./read.ts"),
  merger: () => import("./merge/merge.ts"),
  tidier: () => import("./tidy.ts"),
};
