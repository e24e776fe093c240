// OpenDocument texts, as LibreOffice Writer saves them. The ways in are read.ts, merge/merge.ts and redline.ts. Most
// of the work is in ../odf/; derived.ts tells what Writer works out from what people typed.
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
