import yauzl from "yauzl";
import type { ByteSource } from "../support/bytes.ts";
import type { Budget } from "./limits.ts";
import { damaged, passwordProtected, Refusal, strayBytes } from "./refusal.ts";
import { END_RECORD_SIZE, explainNonZip, findEndRecord, startsLikeZip } from "./sniff.ts";

// Compression methods (APPNOTE 4.4.5).
export const STORED = 0;
const DEFLATED = 8;
// The fixed parts of an entry's two headers (APPNOTE 4.3.12 and 4.3.7).
export const CENTRAL_HEADER_SIZE = 46;
export const LOCAL_HEADER_SIZE = 30;

export interface DirectoryEntry {
  readonly name: string;
  readonly central: yauzl.Entry;
  readonly local: yauzl.LocalFileHeader;
}

export interface Directory {
  readonly entries: readonly DirectoryEntry[];
  readonly comment: Buffer;
  /** The offset of the central directory. */
  readonly start: number;
  /** The offset of the end-of-directory record. */
  readonly endRecord: number;
}

/** Lists a zip's entries and charges their stored size to `budget`, inflating nothing. */
export function readDirectory(source: ByteSource, budget: Budget): Directory {
  if (!startsLikeZip(source)) throw explainNonZip(source);
  if (source.size > budget.maxSize) throw budget.tooLarge();
  const endRecord = findEndRecord(source);
  if (!endRecord) throw damaged("its directory is missing; the file may be cut short");
  if (endRecord.end < source.size) throw strayBytes("after the end of the archive");

  const options = { lazyEntries: true, decodeStrings: false, autoClose: false };
  const zip = immediately<yauzl.ZipFile>((done) =>
    yauzl.fromRandomAccessReader(new SourceReader(source), source.size, options, done),
  );
  const start = Number(zip.readEntryCursor);
  const comment = Buffer.from(zip.comment);
  budget.spendEntries(zip.entryCount);
  budget.spendBytes(END_RECORD_SIZE + comment.length);

  const entries = Array.from({ length: zip.entryCount }, () => readEntry(zip, budget));
  return { entries, comment, start, endRecord: endRecord.start };
}

/** What an entry's two headers take in the stored form. */
export function headersSize(nameLength: number): number {
  return LOCAL_HEADER_SIZE + CENTRAL_HEADER_SIZE + 2 * nameLength;
}

function readEntry(zip: yauzl.ZipFile, budget: Budget): DirectoryEntry {
  const central = immediately<yauzl.Entry>((done) => {
    zip.removeAllListeners();
    zip.on("entry", (entry: yauzl.Entry) => done(null, entry));
    zip.on("error", done);
    zip.readEntry();
  });
  const name = central.fileNameRaw.toString();
  if (central.isEncrypted()) throw passwordProtected();
  const method = central.compressionMethod;
  if (method !== STORED && method !== DEFLATED)
    throw new Refusal("unknown-method", `${name} uses unknown compression method ${method}`);
  budget.spendBytes(
    headersSize(central.fileNameLength) + central.fileCommentLength + central.uncompressedSize,
  );
  const local = immediately<yauzl.LocalFileHeader>((done) => zip.readLocalFileHeader(central, done));
  return { name, central, local };
}

/** Answers at once, which makes yauzl synchronous and spares an event-loop turn for every header. */
class SourceReader extends yauzl.RandomAccessReader {
  readonly #source: ByteSource;

  constructor(source: ByteSource) {
    super();
    this.#source = source;
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    callback: (error: Error | null, bytesRead: number) => void,
  ): void {
    callback(
      null,
      position < this.#source.size ? this.#source.read(position, length).copy(buffer, offset) : 0,
    );
  }
}

function immediately<T>(start: (done: (error: Error | null, value?: T) => void) => void): T {
  const outcome: { error?: Error | null; value?: T } = {};
  start((error, value) => {
    outcome.error = error;
    outcome.value = value;
  });
  if (outcome.error) throw damaged(outcome.error.message);
  // yauzl defers only a read of no bytes, and that means a header with no name.
  if (outcome.value === undefined) throw new Refusal("unsafe-name", "an entry has no name");
  return outcome.value;
}
