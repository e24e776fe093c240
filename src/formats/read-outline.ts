// The way into `show` and `diff`: any bytes in, an outline out.
import type { Outline } from "../flow/outline.ts";
import { Package } from "../flow/package.ts";
import { bufferSource } from "../support/bytes.ts";
import { holdsZip, type LenientArchive } from "../zip/lenient.ts";
import { Refusal } from "../zip/refusal.ts";
import { isCompoundFile } from "../zip/sniff.ts";
import type { ReadingHints } from "./format.ts";
import { Nesting } from "./nesting.ts";
import { type Converter, plainType, readPlainFile } from "./plain/file.ts";
import { readZip, recogniseZip } from "./read-zip.ts";
import { restored } from "./tidy/restored.ts";
import { unreadable } from "./unreadable.ts";

export interface ReadOptions extends ReadingHints {
  /** Turns a file that zipdoc cannot read into text, if the user has named a converter for its type. */
  readonly convert?: Converter;
}

/** Recognises a file by its content and reads it. It never throws: what cannot be read is described in one line. */
export async function readOutline(data: Buffer, { convert, ...hints }: ReadOptions = {}): Promise<Outline> {
  try {
    if (isCompoundFile(bufferSource(data))) {
      return await (await import("./legacy/read.ts")).readLegacyFile(data, convert);
    }
    if (!isZip(data)) return readPlainFile(data, convert);
    const nesting = new Nesting();
    // A raw blob reads as its checkout does, without the filler cells of the `refs` rule.
    return await readZip(await restored(openZip(data, nesting)), nesting, hints);
  } catch (error) {
    return unreadable(data, error);
  }
}

/** The type that `readOutline` gives, without reading the content. */
export async function recogniseType(data: Buffer): Promise<string> {
  try {
    if (isCompoundFile(bufferSource(data)))
      return (await import("./legacy/recognise.ts")).openLegacy(data).type;
    return isZip(data) ? recogniseZip(new Package(openZip(data, new Nesting()))).type : plainType(data);
  } catch (error) {
    return unreadable(data, error).type;
  }
}

/** A PDF may end with an attached zip. */
function isZip(data: Buffer): boolean {
  return data.toString("latin1", 0, 5) !== "%PDF-" && holdsZip(data);
}

function openZip(data: Buffer, nesting: Nesting): LenientArchive {
  const archive = nesting.openZip(data);
  if (archive instanceof Refusal) throw archive;
  return archive;
}
