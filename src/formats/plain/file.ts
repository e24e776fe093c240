// This folder reads what has no format of its own. The ways in are `readPlainFile` here, for a file that is no zip,
// and listing.ts, for a zip that is shown part by part. zip-kinds.ts knows the save noise of such zips.
import type { Block, Outline, Section } from "../../flow/outline.ts";
import { shortDigest } from "../../support/digest.ts";
import { describeError } from "../../support/errors.ts";
import { measureImage } from "../common/image.ts";
import { fileRemark } from "../unreadable.ts";
import { describeBinary } from "./part-lines.ts";
import { outlineOf, remarkSection, sourceSection } from "./sections.ts";
import { readText } from "./text.ts";

export type Converter = (type: string, data: Buffer) => string | undefined;

/** The type of a file that is neither a zip nor a compound file. */
export function plainType(data: Buffer): string {
  if (data.length === 0) return "empty";
  return convertibleType(data) ?? (readText(data) ? "text" : (measureImage(data)?.type ?? "binary"));
}

export function readPlainFile(data: Buffer, convert: Converter | undefined): Outline {
  if (data.length === 0) return outlineOf("empty", [remarkSection("[empty file]", shortDigest(data))]);
  const type = convertibleType(data);
  if (type) return outlineOf(type, convertedSections(type, data, convert));
  const text = readText(data);
  if (text) return { type: "text", properties: text.form, sections: [sourceSection("", text.lines)] };
  const imageType = measureImage(data)?.type;
  if (!imageType) return outlineOf("binary", [fileRemark("binary file", data)]);
  const block: Block = { kind: "image", text: describeBinary(data), digest: "", image: data };
  return outlineOf(imageType, [{ kind: "body", title: "", digest: "", blocks: [block] }]);
}

/** A converter may miss a change, so the file's digest always follows its text. */
export function convertedSections(type: string, data: Buffer, convert: Converter | undefined): Section[] {
  let text: string | undefined;
  try {
    text = convert?.(type, data);
  } catch (error) {
    return [fileRemark(`${type} file that its converter failed on (${describeError(error)})`, data)];
  }
  const remark = fileRemark(`${type} file`, data);
  return text?.trim() ? [sourceSection("", text.trimEnd().split(/\r?\n/)), remark] : [remark];
}

function convertibleType(data: Buffer): string | undefined {
  const head = data.toString("latin1", 0, 5);
  if (head === "%PDF-") return "pdf";
  return head === "{\\rtf" ? "rtf" : undefined;
}
