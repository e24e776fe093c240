import { constants, inflateRawSync } from "node:zlib";
import type { ByteSource } from "../support/bytes.ts";
import { describeError, errorCode } from "../support/errors.ts";
import type { Archive, Part, PartKind } from "./archive.ts";
import { checksumOf } from "./checksum.ts";
import { type Directory, type DirectoryEntry, readDirectory, STORED } from "./directory.ts";
import { checkLayout } from "./layout.ts";
import { Budget } from "./limits.ts";
import { checkNames, checkNoDuplicates } from "./names.ts";
import { hasEncryptedParts } from "./protection.ts";
import { damaged, passwordProtected, strayBytes } from "./refusal.ts";
import { readZippey, startsLikeZippey } from "./zippey.ts";

/** UNIX and OS X in "version made by" (APPNOTE 4.4.2.2). They keep a mode in the top half of the attributes. */
const UNIX_HOSTS = [3, 19];
const FILE_TYPE_BITS = 0o170000;
const SYMLINK_TYPE = 0o120000;

export interface ReadArchive extends Archive {
  /** Whether any entry was deflated. */
  readonly wasCompressed: boolean;
}

/** Reads a zip, or Zippey's text, that can be written again without loss. Throws a `Refusal` for any other input. */
export function readArchive(
  source: ByteSource,
  budget = new Budget(),
  respell = (entry: DirectoryEntry): DirectoryEntry => entry,
): ReadArchive {
  const archive = startsLikeZippey(source)
    ? { ...readZippey(source, budget), wasCompressed: false }
    : readZip(source, budget, respell);
  if (hasEncryptedParts(archive)) throw passwordProtected();
  return archive;
}

function readZip(
  source: ByteSource,
  budget: Budget,
  respell: (entry: DirectoryEntry) => DirectoryEntry,
): ReadArchive {
  const directory = readDirectory(source, budget);
  const entries = directory.entries.map(respell);
  checkNames(entries);
  checkLayout(source, directory);
  return readParts(source, { ...directory, entries });
}

function readParts(source: ByteSource, { entries, comment }: Directory): ReadArchive {
  checkNoDuplicates(entries);
  return {
    parts: entries.map((entry) => readPart(source, entry)),
    comment,
    wasCompressed: entries.some(({ central }) => central.compressionMethod !== STORED),
  };
}

export function readPart(source: ByteSource, entry: DirectoryEntry): Part {
  const { name, central, local } = entry;
  const raw = source.read(local.fileDataStart, central.compressedSize);
  const data = central.compressionMethod === STORED || raw.length === 0 ? raw : inflate(raw, entry);
  if (data.length !== central.uncompressedSize)
    throw damaged(`${name} is not the size that its header states`);
  if (checksumOf(data) !== central.crc32) throw damaged(`${name} fails its CRC check`);
  return { name, data, kind: kindOf(entry), comment: central.fileCommentRaw.toString() };
}

function inflate(raw: Buffer, { name, central }: DirectoryEntry): Buffer {
  // One byte to spare lets zlib finish in a single buffer, and exposes a header that understates the size.
  const room = central.uncompressedSize + 1;
  const options = { info: true, maxOutputLength: room, chunkSize: Math.max(room + 1, constants.Z_MIN_CHUNK) };
  let result: { buffer: Buffer; engine: { bytesWritten: number } };
  try {
    // Node's types do not know that `info` changes the result.
    result = inflateRawSync(raw, options) as unknown as typeof result;
  } catch (error) {
    const isOversize = errorCode(error) === "ERR_BUFFER_TOO_LARGE";
    throw damaged(
      isOversize ? `${name} is larger than its header states` : `${name}: ${describeError(error)}`,
    );
  }
  if (result.engine.bytesWritten < raw.length) throw strayBytes(`after the entry ${name}`);
  return result.buffer;
}

function kindOf({ name, central }: DirectoryEntry): PartKind {
  if (name.endsWith("/")) return "directory";
  if (!UNIX_HOSTS.includes(central.versionMadeBy >> 8)) return "file";
  const mode = central.externalFileAttributes >>> 16;
  if ((mode & FILE_TYPE_BITS) === SYMLINK_TYPE) return "symlink";
  return mode & 0o111 ? "executable" : "file";
}
