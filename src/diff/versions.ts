import { type ByteSource, blocksOf, bufferSource, readAll } from "../support/bytes.ts";
import { digestOf, shortDigest } from "../support/digest.ts";
import { encodePath } from "../support/paths.ts";
import { MIB } from "../support/sizes.ts";
import { plural } from "../support/text.ts";
import { isCompoundFile, startsLikeZip } from "../zip/sniff.ts";
import { startsLikeZippey } from "../zip/zippey.ts";

const LARGEST_READ = 1024 * MIB;
/** Text is kept line by line, at ten times its size or more. */
const LARGEST_TEXT = 16 * MIB;

/** One version of a file, on disk or in a repository. Its content is loaded only while it is in use. */
export interface ComparedFile {
  readonly path: string;
  /** As git writes it, such as "100755", where it is to be compared. */
  readonly mode?: string;
  withContent<T>(use: (content: ByteSource) => T | Promise<T>): Promise<T>;
}

/** Two versions to compare. A side is undefined where the file was added or deleted. */
export interface FilePair {
  readonly before: ComparedFile | undefined;
  readonly after: ComparedFile | undefined;
  readonly isRename?: boolean;
}

export function pathOf({ before, after }: FilePair): string {
  return (after ?? before)?.path ?? "";
}

/** The file's path, or both paths where they differ. */
export function labelOf(pair: FilePair): string {
  return pair.before && pair.before.path !== pathOf(pair)
    ? `${pair.before.path} → ${pathOf(pair)}`
    : pathOf(pair);
}

/** A line of text that stands for something with no content to read, such as a symbolic link. */
export function standIn(path: string, line: string): ComparedFile {
  return { path, withContent: async (use) => use(bufferSource(encodePath(`${line}\n`))) };
}

export function symbolicLink(path: string, target: string): ComparedFile {
  return standIn(path, `Symbolic link to ${target}`);
}

/** The bytes to read. For a file too large for memory, that is one line which says so, with a digest. */
export function readableBytes(content: ByteSource): Buffer {
  if (content.size <= (mayBeText(content) ? LARGEST_TEXT : LARGEST_READ)) return readAll(content);
  const digest = shortDigest(bytesDigest(content));
  return Buffer.from(`File of ${plural(content.size, "byte")}, too large to read {#${digest}}\n`);
}

function mayBeText(content: ByteSource): boolean {
  // PDF and RTF go to a converter whole.
  const isConvertible = /^(%PDF-|\{\\rtf)/.test(content.read(0, 5).toString("latin1"));
  return !isConvertible && !startsLikeZip(content) && !startsLikeZippey(content) && !isCompoundFile(content);
}

export function bytesDigest(content: ByteSource): string {
  return digestOf(Array.from(blocksOf(content), (block) => digestOf(block)).join(""));
}

/** Each side's mode, if the two differ. */
export function changedModes({ before, after }: FilePair): [string, string] | undefined {
  return before?.mode && after?.mode && before.mode !== after.mode ? [before.mode, after.mode] : undefined;
}
