// Zippey, an older git filter, stores each part as a line `LENGTH|RAWLENGTH|A or B|NAME`, LENGTH bytes and a newline.
import { isUtf8 } from "node:buffer";
import type { ByteSource } from "../support/bytes.ts";
import { type Archive, archiveOf, type Part } from "./archive.ts";
import { headersSize } from "./directory.ts";
import { Budget } from "./limits.ts";
import { isWritableName } from "./names.ts";
import { orRefusal, Refusal } from "./refusal.ts";
import { END_RECORD_SIZE } from "./sniff.ts";

const HEADER_START = /^(\d{1,12})\|(\d{1,12})\|([AB])\|/;
const LONGEST_HEADER_START = 28;
const LONGEST_HEADER = 4096;
const NEWLINE = 0x0a;

interface Entry {
  readonly name: string;
  readonly start: number;
  readonly length: number;
  readonly rawLength: number;
  readonly isBase64: boolean;
}

export function startsLikeZippey(source: ByteSource): boolean {
  return HEADER_START.test(source.read(0, LONGEST_HEADER_START).toString("latin1"));
}

/** Whether the whole input has Zippey's layout, which a text that only starts like it has not. */
export function isZippey(source: ByteSource): boolean {
  if (!startsLikeZippey(source)) return false;
  return !(orRefusal(() => listEntries(source, new Budget(Number.POSITIVE_INFINITY))) instanceof Refusal);
}

/** Throws a `Refusal` unless every byte is accounted for and the parts can be written as a zip. */
export function readZippey(source: ByteSource, budget: Budget): Archive {
  if (source.size > budget.maxSize) throw budget.tooLarge();
  const parts = listEntries(source, budget).map((entry) => readPart(source, entry));
  // ODF and EPUB readers look for the media type at a fixed offset.
  const rank = ({ name }: Part): number => (name === "mimetype" ? 0 : 1);
  return archiveOf(parts.sort((left, right) => rank(left) - rank(right)));
}

function listEntries(source: ByteSource, budget: Budget): Entry[] {
  const entries = new Map<string, Entry>();
  budget.spendBytes(END_RECORD_SIZE);
  for (let offset = 0; offset < source.size; ) {
    const entry = readHeader(source, offset);
    const { name, start, length, rawLength } = entry;
    if (source.read(start + length, 1)[0] !== NEWLINE) throw wrongSize(name);
    if (entries.has(name)) throw new Refusal("unsafe-name", `duplicate entry name "${name}"`);
    budget.spendEntries(1);
    budget.spendBytes(headersSize(Buffer.byteLength(name)) + rawLength);
    entries.set(name, entry);
    offset = start + length + 1;
  }
  return [...entries.values()];
}

function readHeader(source: ByteSource, offset: number): Entry {
  const window = source.read(offset, LONGEST_HEADER);
  const line = window.subarray(0, Math.max(window.indexOf(NEWLINE), 0));
  const [fields, length, rawLength, mode] = HEADER_START.exec(line.toString("latin1")) ?? [];
  if (!fields || !isUtf8(line)) throw damagedZippey(`no part starts at byte ${offset}`);
  const name = line.toString("utf8", fields.length);
  if (name.endsWith("\r")) throw damagedZippey("its line ends were converted");
  const isDirectoryWithData = name.endsWith("/") && Number(rawLength) > 0;
  if (!isWritableName(name) || isDirectoryWithData)
    throw new Refusal("unsafe-name", `the entry name "${name}" is not a plain relative path`);
  const start = offset + line.length + 1;
  return { name, start, length: Number(length), rawLength: Number(rawLength), isBase64: mode === "B" };
}

function readPart(source: ByteSource, { name, start, length, rawLength, isBase64 }: Entry): Part {
  if (length !== (isBase64 ? 4 * Math.ceil(rawLength / 3) : rawLength)) throw wrongSize(name);
  const bytes = source.read(start, length);
  const data = isBase64 ? decodeBase64(bytes.toString("latin1"), name) : bytes;
  if (data.length !== rawLength) throw wrongSize(name);
  return { name, data, kind: name.endsWith("/") ? "directory" : "file", comment: "" };
}

function decodeBase64(text: string, name: string): Buffer {
  const data = Buffer.from(text, "base64");
  // Node skips what it cannot decode.
  if (data.toString("base64") !== text) throw damagedZippey(`${name} is not valid base64`);
  return data;
}

function wrongSize(name: string): Refusal {
  return damagedZippey(`${name} is not the size that its header states`);
}

function damagedZippey(detail: string): Refusal {
  return new Refusal("damaged", `damaged Zippey text (${detail})`);
}
