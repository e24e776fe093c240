import { type ByteSource, chunkSource, readAll } from "../support/bytes.ts";
import type { Archive } from "./archive.ts";
import { CENTRAL_HEADER_SIZE, LOCAL_HEADER_SIZE } from "./directory.ts";
import { writeArchive } from "./write.ts";

// Offsets of the fields that padding changes, in the three records of APPNOTE 4.3.7, 4.3.12 and 4.3.16.
const LOCAL_EXTRA_LENGTH = 28;
const CENTRAL_ENTRY_OFFSET = 42;
const END_DIRECTORY_OFFSET = 16;
/** An extra field starts with its id and its size (APPNOTE 4.5.1). */
const EXTRA_HEADER_SIZE = 4;
/** The id that OpenUSD gives its padding. Readers skip an extra field that they do not know. */
const PADDING_ID = 0x1986;

/** Writes a zip whose entries are stored, each at a multiple of `alignment`. yazl cannot pad, so this pads its output. */
export async function writeAligned(archive: Archive, alignment: number): Promise<ByteSource> {
  const stored = readAll(await writeArchive(archive));
  const headerSizes = archive.parts.map(({ name }) => LOCAL_HEADER_SIZE + Buffer.byteLength(name));
  const entriesSize = archive.parts.reduce(
    (sum, { data }, index) => sum + (headerSizes[index] ?? 0) + data.length,
    0,
  );
  const directory = Buffer.from(stored.subarray(entriesSize));

  const chunks: Buffer[] = [];
  let [read, written, record] = [0, 0, 0];
  for (const [index, { name, data, comment }] of archive.parts.entries()) {
    const header = Buffer.from(stored.subarray(read, read + (headerSizes[index] ?? 0)));
    const padding = paddingAt(written + header.length, alignment);
    header.writeUInt16LE(padding.length, LOCAL_EXTRA_LENGTH);
    directory.writeUInt32LE(written, record + CENTRAL_ENTRY_OFFSET);
    chunks.push(header, padding, data);
    read += header.length + data.length;
    written += header.length + padding.length + data.length;
    record += CENTRAL_HEADER_SIZE + Buffer.byteLength(name + comment);
  }
  directory.writeUInt32LE(written, record + END_DIRECTORY_OFFSET);
  return chunkSource([...chunks, directory]);
}

function paddingAt(offset: number, alignment: number): Buffer {
  const size = Math.ceil((offset + EXTRA_HEADER_SIZE) / alignment) * alignment - offset;
  const field = Buffer.alloc(size);
  field.writeUInt16LE(PADDING_ID);
  field.writeUInt16LE(size - EXTRA_HEADER_SIZE, 2);
  return field;
}
