// PowerPoint presentations: PresentationML, in ECMA-376 Part 1, §19. The ways in are read.ts, tidy.ts and
// merge/merge.ts.
// The main part lists the slides. Each slide is a part that links to one layout, which links to one master, which
// links to a theme.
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
