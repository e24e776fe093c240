// The old zipdoc extension stored a zip uncompressed, with each "><" in its *.xml parts split over two lines.
import { type ByteSource, sameBytes } from "../support/bytes.ts";
import { parseSize } from "../support/sizes.ts";
import type { Archive, Part } from "../zip/archive.ts";
import { readDirectory, STORED } from "../zip/directory.ts";
import { checkLayout } from "../zip/layout.ts";
import { Budget } from "../zip/limits.ts";
import { checkNames, checkNoDuplicates } from "../zip/names.ts";
import { readPart } from "../zip/read.ts";
import { orRefusal, Refusal } from "../zip/refusal.ts";
import { writeArchive } from "../zip/write.ts";

const JOINED = "><";
const SPLIT = ">\r\n <";
/** The old extension had no limit, so use the highest. */
const MAX_SIZE = parseSize("1G");
const TAG = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<(?:[^<>"']|"[^<"]*"|'[^<']*')*>/gs;

/** Gives a revision of the old extension its original parts again. Any other input is returned itself. */
export async function undoOldExtension(input: ByteSource): Promise<ByteSource> {
  const archive = orRefusal(() => readUncompressed(input));
  if (!archive || archive instanceof Refusal) return input;
  const xml = archive.parts.filter(isXml);
  if (xml.some(({ data }) => data.includes(JOINED)) || !xml.some(({ data }) => data.includes(SPLIT)))
    return input;
  // The old extension never wrote our headers, so this is our own revision of a document that came that way.
  if (sameBytes(input, await writeArchive(archive))) return input;
  const parts = archive.parts.map((part) => (isXml(part) ? { ...part, data: rejoin(part.data) } : part));
  return writeArchive({ ...archive, parts });
}

/** Unlike `readArchive`, this opens a password-protected OpenDocument file, whose ciphertext was split too. */
function readUncompressed(input: ByteSource): Archive | undefined {
  const directory = readDirectory(input, new Budget(MAX_SIZE));
  const { entries, comment } = directory;
  if (entries.some(({ central }) => central.compressionMethod !== STORED)) return undefined;
  checkNames(entries);
  checkNoDuplicates(entries);
  checkLayout(input, directory);
  return { parts: entries.map((entry) => readPart(input, entry)), comment };
}

function isXml({ name }: Part): boolean {
  return /\.xml$/i.test(name);
}

function rejoin(data: Buffer): Buffer {
  const text = data.toString("latin1");
  return Buffer.from(isIndentedByOne(text) ? rejoinIndented(text) : text.replaceAll(SPLIT, JOINED), "latin1");
}

/** Whether the application's own indentation looks like a split. A split never leaves the last tag at the margin. */
function isIndentedByOne(text: string): boolean {
  const lastTag = text.lastIndexOf("<");
  const firstIndent = /\r\n([ \t]+)</.exec(text)?.[1];
  return firstIndent === " " && text.startsWith("\r\n</", lastTag - 2) && text.includes(SPLIT);
}

/** Keeps the breaks that put a child of the root on its line. */
function rejoinIndented(text: string): string {
  const pieces: string[] = [];
  let [depth, copied, previousOpened] = [0, 0, false];
  for (const { 0: tag, index } of text.matchAll(TAG)) {
    const closes = tag.startsWith("</");
    if (closes) depth--;
    const isIndentation = depth === 1 && !(closes && previousOpened);
    const gapStart = index + JOINED.length - SPLIT.length;
    if (!isIndentation && gapStart > 0 && text.startsWith(SPLIT, gapStart - 1)) {
      pieces.push(text.slice(copied, gapStart));
      copied = index;
    }
    previousOpened = !/^<[/?!]/.test(tag) && !tag.endsWith("/>");
    if (previousOpened) depth++;
  }
  return pieces.join("") + text.slice(copied);
}
