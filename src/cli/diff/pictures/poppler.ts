// Reads the pages of a PDF with poppler: their lines of text, and their pixels.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page, Raster, TextLine } from "../../../diff/pictures/pages.ts";
import { UserError } from "../../../support/errors.ts";
import { PDF } from "./libreoffice.ts";
import { type Programs, run } from "./programs.ts";

/** The longer side of a page, in pixels. */
const SIZES = { compared: 700, shown: 1100 };
/** Each takes a megabyte of disk while it is compared. */
const MOST_PAGES = 1000;

export async function readPages(folder: string, { pdftoppm, pdftotext, seconds }: Programs): Promise<Page[]> {
  await run(pdftotext, ["-q", "-bbox-layout", PDF, "lines.html"], folder, seconds);
  // The listing is not always well-formed XML: poppler writes control characters as they are.
  const listings = readFileSync(join(folder, "lines.html"), "utf8").split("<page ").slice(1);
  if (listings.length > MOST_PAGES) throw new UserError(`it has more than ${MOST_PAGES} pages`);
  await run(pdftoppm, ["-q", "-scale-to", `${SIZES.compared}`, PDF, "page"], folder, seconds);
  const rasters = readdirSync(folder).filter((name) => name.endsWith(".ppm"));
  return rasters.sort().map((name, index) => ({
    number: index + 1,
    lines: linesOf(listings[index] ?? ""),
    raster: () => rasterOf(readFileSync(join(folder, name))),
    async png() {
      const args = ["-q", "-png", "-singlefile", "-f", `${index + 1}`, "-scale-to", `${SIZES.shown}`];
      await run(pdftoppm, [...args, PDF, "shown"], folder, seconds);
      return readFileSync(join(folder, "shown.png"));
    },
  }));
}

export function linesOf(listing: string): TextLine[] {
  const [page = "", ...lines] = listing.split("<line ");
  const numberIn = (tag: string, name: string): number =>
    Number(tag.split(`${name}="`, 2)[1]?.split('"', 1)[0]);
  const [width, height] = [numberIn(page, "width"), numberIn(page, "height")];
  return lines.map((line) => ({
    text: Array.from(line.matchAll(/>([^<]*)<\/word>/g), ([, word]) => word).join(" "),
    left: numberIn(line, "xMin") / width,
    top: numberIn(line, "yMin") / height,
    right: numberIn(line, "xMax") / width,
    bottom: numberIn(line, "yMax") / height,
  }));
}

export function rasterOf(ppm: Buffer): Raster {
  const [header, width, height] = /^P6\s(\d+) (\d+)\s255\s/.exec(ppm.toString("latin1", 0, 32)) ?? [];
  if (!header) throw new UserError("pdftoppm wrote no picture");
  return { width: Number(width), height: Number(height), pixels: ppm.subarray(header.length) };
}
