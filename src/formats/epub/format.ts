// EPUB books, which are only read: the way in is read.ts. META-INF/container.xml names the package document, whose
// spine lists the XHTML chapters in reading order. Like ODF, a book says what it is in `mimetype`.
import type { Format } from "../format.ts";

export const epub: Format = {
  recognise(pack) {
    const mediaType = pack.part("mimetype")?.data.toString().trim();
    return mediaType === "application/epub+zip" ? "epub" : undefined;
  },
  reader: () => import("./read.ts"),
};
