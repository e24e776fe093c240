import { isUtf8 } from "node:buffer";
import yauzl from "yauzl";
import { bufferSource } from "../support/bytes.ts";
import type { Archive } from "./archive.ts";
import { type DirectoryEntry, readDirectory } from "./directory.ts";
import type { Budget } from "./limits.ts";
import { IS_UTF8 } from "./names.ts";
import { hasEncryptedParts } from "./protection.ts";
import { readArchive, readPart } from "./read.ts";
import { passwordProtected } from "./refusal.ts";
import { explainNonZip, findEndRecord, startsLikeZip } from "./sniff.ts";
import { isZippey } from "./zippey.ts";

const CENTRAL_HEADER = "PK\x01\x02";
/** It stands right before the end record (APPNOTE 4.3.15). */
const ZIP64_LOCATOR = { signature: "PK\x06\x07", size: 20 };

/** Its parts may share a name, and their names may be unsafe as paths. */
export interface LenientArchive extends Archive {
  /** What lies before and after the zip itself. */
  readonly strayBytes: Buffer;
}

/** Whether the bytes claim to be a zip, perhaps after some others, or are Zippey's text. */
export function holdsZip(data: Buffer): boolean {
  const source = bufferSource(data);
  return startsLikeZip(source) || isZippey(source) || explainNonZip(source).code === "stray-bytes";
}

/** Reads what applications open although it cannot be rewritten. Only for showing. Throws a `Refusal`. */
export function readLeniently(data: Buffer, budget: Budget): LenientArchive {
  if (isZippey(bufferSource(data)))
    return { ...readArchive(bufferSource(data), budget), strayBytes: Buffer.alloc(0) };
  const { start, end } = boundsOfZip(data);
  const source = bufferSource(withSignature(data.subarray(start, end)));
  const { entries, comment, start: directoryStart } = readDirectory(source, budget);
  const parts = entries.map((entry) => readPart(source, { ...entry, name: nameOf(entry) }));
  if (hasEncryptedParts({ parts, comment })) throw passwordProtected();
  const firstEntry = Math.min(
    directoryStart,
    ...entries.map(({ central }) => central.relativeOffsetOfLocalHeader),
  );
  return {
    parts,
    comment,
    strayBytes: Buffer.concat([data.subarray(0, start + firstEntry), data.subarray(end)]),
  };
}

/** `start` is where the zip's offsets count from. */
function boundsOfZip(data: Buffer): { start: number; end: number } {
  const record = findEndRecord(bufferSource(data));
  if (!record) return { start: 0, end: data.length };
  const signatureAt = (position: number): string => data.toString("latin1", position, position + 4);
  const isZip64 = signatureAt(record.start - ZIP64_LOCATOR.size) === ZIP64_LOCATOR.signature;
  if (isZip64) return { start: 0, end: record.end };
  const { directorySize: size, directoryOffset: offset } = record;
  const start = record.start - size - offset;
  const isShifted = start > 0 && (size === 0 || signatureAt(start + offset) === CENTRAL_HEADER);
  return { start: isShifted ? start : 0, end: record.end };
}

/** A self-extracting zip counts its offsets from the start of its program, which `readDirectory` would refuse. */
function withSignature(zip: Buffer): Buffer {
  if (startsLikeZip(bufferSource(zip))) return zip;
  return Buffer.concat([Buffer.from("PK\x03\x04", "latin1"), zip.subarray(4)]);
}

/** Many writers use UTF-8 without saying so. Other names are taken as code page 437, which loses no byte. */
function nameOf({ central: { fileNameRaw, extraFields } }: DirectoryEntry): string {
  return yauzl.getFileNameLowLevel(isUtf8(fileNameRaw) ? IS_UTF8 : 0, fileNameRaw, extraFields, false);
}
