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
