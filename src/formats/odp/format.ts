// OpenDocument presentations and drawings, as LibreOffice Impress and Draw save them. ODF calls a slide a page, and
// content.xml holds them all. The ways in are read.ts and merge/merge.ts; most of the work is in ../odf/.
import type { Format } from "../format.ts";
import { typeByMediaType } from "../odf/recognise.ts";

const TYPES = {
  presentation: "odp",
  "presentation-template": "otp",
  graphics: "odg",
  "graphics-template": "otg",
};

export const impress: Format = {
  recognise: (pack) => typeByMediaType(pack, TYPES),
  reader: () => import("./read.ts"),
  merger: () => import("./merge/merge.ts"),
  tidier: () => import("../odf/tidy.ts"),
};
