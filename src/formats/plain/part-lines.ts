import { shortDigest } from "../../support/digest.ts";
import { formatSize } from "../../support/sizes.ts";
import { looksLikeXml } from "../../xml/encoding.ts";
import { type LineOptions, xmlLines } from "../../xml/lines.ts";
import { describeImage } from "../common/image.ts";
import { type PlainText, readText } from "./text.ts";

/** XML one element a line, other text as it is, and anything else as one line. */
export function partLines(data: Buffer, options: LineOptions): PlainText {
  const lines = looksLikeXml(data) ? xmlLines(data, options) : undefined;
  if (lines) return { lines, form: {} };
  return readText(data) ?? { lines: [describeBinary(data)], form: {} };
}

export function describeBinary(data: Buffer): string {
  const image = describeImage(data);
  return image ? `[image ${image}]` : `[binary, ${formatSize(data.length)}, ${shortDigest(data)}]`;
}
