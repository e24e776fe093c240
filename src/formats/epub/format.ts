import type { Format } from "../format.ts";

export const epub: Format = {
  recognise(pack) {
    const mediaType = pack.part("mimetype")?.data.toString().trim();
    return mediaType === "application/epub+zip" ? "epub" : undefined;
  },
  reader: () => import("./read.ts"),
};
