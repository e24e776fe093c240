import type { ByteSource } from "../support/bytes.ts";
import { CENTRAL_HEADER_SIZE, type Directory, type DirectoryEntry } from "./directory.ts";
import { damaged, strayBytes } from "./refusal.ts";

/** The flag that puts the CRC and sizes in a descriptor after the data, not in the local header (APPNOTE 4.3.9.1). */
const HAS_DESCRIPTOR = 0x8;
const DESCRIPTOR_SIGNATURE = 0x08074b50;
/** With 32-bit or 64-bit sizes, with or without the optional signature (APPNOTE 4.3.9.2 and 4.3.9.3). */
const DESCRIPTOR_SIZES = [12, 16, 20, 24];
const ZIP64_END_SIGNATURE = 0x06064b50;
/** APPNOTE 4.3.14 and 4.3.15. */
const ZIP64_END_AND_LOCATOR_SIZE = 56 + 20;
/** Stands for a size that the Zip64 extra field holds (APPNOTE 4.5.3). */
const SIZE_IN_ZIP64_FIELD = 0xffffffff;

/**
 * Refuses a zip with any byte that its directory does not account for, since a rewrite would drop it. The entries
 * must come back to back, then the directory, then its end records (APPNOTE 4.3.6).
 */
export function checkLayout(source: ByteSource, directory: Directory): void {
  const startOf = (entry: DirectoryEntry): number => entry.central.relativeOffsetOfLocalHeader;
  const inFileOrder = directory.entries.toSorted((left, right) => startOf(left) - startOf(right));
  const starts = [...inFileOrder.map(startOf), directory.start];
  if (starts[0] !== 0) throw strayBytes("before the first entry");

  inFileOrder.forEach((entry, index) => {
    checkHeadersAgree(entry);
    const dataEnd = entry.local.fileDataStart + entry.central.compressedSize;
    const gap = (starts[index + 1] ?? directory.start) - dataEnd;
    if (gap < 0) throw damaged(`${entry.name} overlaps the next entry`);
    if (gap > 0 && !isDescriptor(source, entry, dataEnd, gap))
      throw strayBytes(`after the entry ${entry.name}`);
  });
  checkEndOfDirectory(source, directory);
}

function checkHeadersAgree({ name, central, local }: DirectoryEntry): void {
  const sizeAgrees = (inLocal: number, inCentral: number): boolean =>
    inLocal === inCentral || inLocal === SIZE_IN_ZIP64_FIELD;
  const valuesAgree =
    local.crc32 === central.crc32 &&
    sizeAgrees(local.compressedSize, central.compressedSize) &&
    sizeAgrees(local.uncompressedSize, central.uncompressedSize);
  const headersAgree =
    local.compressionMethod === central.compressionMethod && (hasDescriptor(local) || valuesAgree);
  if (!headersAgree) throw damaged(`the two headers of ${name} disagree`);
}

function hasDescriptor(local: DirectoryEntry["local"]): boolean {
  return (local.generalPurposeBitFlag & HAS_DESCRIPTOR) !== 0;
}

function isDescriptor(source: ByteSource, entry: DirectoryEntry, offset: number, length: number): boolean {
  if (!hasDescriptor(entry.local) || !DESCRIPTOR_SIZES.includes(length)) return false;
  const bytes = source.read(offset, length);
  if (bytes.length < length) return false;
  const signatureSize = length % 8 === 0 ? 4 : 0;
  if (signatureSize && bytes.readUInt32LE(0) !== DESCRIPTOR_SIGNATURE) return false;
  const fieldSize = length >= 20 ? 8 : 4;
  return (
    bytes.readUInt32LE(signatureSize) === entry.central.crc32 &&
    bytes.readUInt32LE(signatureSize + 4) === entry.central.compressedSize &&
    bytes.readUInt32LE(signatureSize + 4 + fieldSize) === entry.central.uncompressedSize
  );
}

function checkEndOfDirectory(source: ByteSource, { entries, start, endRecord }: Directory): void {
  let end = start;
  for (const { central } of entries) {
    end +=
      CENTRAL_HEADER_SIZE + central.fileNameLength + central.extraFieldLength + central.fileCommentLength;
  }
  const gap = endRecord - end;
  const isZip64End =
    gap === ZIP64_END_AND_LOCATOR_SIZE && source.read(end, 4).readUInt32LE() === ZIP64_END_SIGNATURE;
  if (gap !== 0 && !isZip64End) throw strayBytes("after the directory");
}
