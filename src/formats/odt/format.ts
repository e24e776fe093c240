import type { Format } from "../format.ts";
import { typeByMediaType } from "../odf/recognise.ts";

const TYPES = { text: "odt", "text-template": "ott", "text-master": "odm", "text-web": "oth" };

export const writer: Format = {
  recognise: (pack) => typeByMediaType(pack, TYPES),
  reader: () => import("./read.ts"),
  tidier: () => import("../odf/tidy.ts"),
  merger: () => import("./merge/merge.ts"),
  redliner: () => import("./redline.ts"),
};
