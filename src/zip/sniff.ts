import { type ByteSource, blocksOf } from "../support/bytes.ts";
import { passwordProtected, Refusal, strayBytes } from "./refusal.ts";

/** The end-of-directory record without its comment (APPNOTE 4.3.16). */
export const END_RECORD_SIZE = 22;
// Offsets of that record's fields.
const DIRECTORY_SIZE_FIELD = 12;
const DIRECTORY_OFFSET_FIELD = 16;
const COMMENT_SIZE_FIELD = 20;

const END_RECORD_SIGNATURE = Buffer.from("PK\x05\x06", "latin1");
const LOCAL_HEADER_SIGNATURE = Buffer.from("PK\x03\x04", "latin1");
const CENTRAL_HEADER_SIGNATURE = Buffer.from("PK\x01\x02", "latin1");
const COMPOUND_FILE_SIGNATURE = Buffer.from("d0cf11e0a1b11ae1", "hex");
const ENCRYPTED_STREAM_NAME = Buffer.from("EncryptedPackage\0", "utf16le");
const MAX_COMMENT_SIZE = 0xffff;

/** An empty zip is only its end record. */
export function startsLikeZip(source: ByteSource): boolean {
  const head = source.read(0, 4);
  return head.equals(LOCAL_HEADER_SIGNATURE) || head.equals(END_RECORD_SIGNATURE);
}

/** The container of legacy Office files, and of password-protected new ones. */
export function isCompoundFile(source: ByteSource): boolean {
  return source.read(0, COMPOUND_FILE_SIGNATURE.length).equals(COMPOUND_FILE_SIGNATURE);
}

/** Says what an input is that does not start like a zip. */
export function explainNonZip(source: ByteSource): Refusal {
  if (source.size === 0) return new Refusal("empty", "empty file");
  // A legacy .doc can end with an embedded zip, so the end of a compound file proves nothing.
  if (isCompoundFile(source)) {
    if (namesEncryptedStream(source)) return passwordProtected();
  } else if (hasZipDirectory(source)) {
    return strayBytes("before the first entry");
  }
  return new Refusal("not-zip", "not a zip file");
}

interface EndRecord {
  /** Where it lies, its comment included. */
  readonly start: number;
  readonly end: number;
  readonly directorySize: number;
  readonly directoryOffset: number;
}

/** The last end-of-directory record. */
export function findEndRecord(source: ByteSource): EndRecord | undefined {
  const tailStart = Math.max(source.size - END_RECORD_SIZE - MAX_COMMENT_SIZE, 0);
  const tail = source.read(tailStart, source.size - tailStart);
  const index = tail.lastIndexOf(END_RECORD_SIGNATURE);
  if (index < 0 || index + END_RECORD_SIZE > tail.length) return undefined;
  const start = tailStart + index;
  return {
    start,
    end: start + END_RECORD_SIZE + tail.readUInt16LE(index + COMMENT_SIZE_FIELD),
    directorySize: tail.readUInt32LE(index + DIRECTORY_SIZE_FIELD),
    directoryOffset: tail.readUInt32LE(index + DIRECTORY_OFFSET_FIELD),
  };
}

function hasZipDirectory(source: ByteSource): boolean {
  const record = findEndRecord(source);
  if (!record) return false;
  if (record.end === source.size) return true;
  // With bytes after it too, the record counts only if the directory that it describes is there.
  const directoryStart = record.start - record.directorySize;
  return directoryStart >= 0 && source.read(directoryStart, 4).equals(CENTRAL_HEADER_SIGNATURE);
}

function namesEncryptedStream(source: ByteSource): boolean {
  // A compound file's directory entries are 128 bytes and aligned, so none straddles two blocks.
  for (const block of blocksOf(source)) {
    if (block.indexOf(ENCRYPTED_STREAM_NAME) % 128 === 0) return true;
  }
  return false;
}
