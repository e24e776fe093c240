import { isAscii, isUtf8 } from "node:buffer";
import yauzl from "yauzl";
import type { DirectoryEntry } from "./directory.ts";
import { Refusal } from "./refusal.ts";

/** The flag for a name and comment in UTF-8 (APPNOTE 4.4.4, bit 11). Without it, writers use any code page. */
export const IS_UTF8 = 0x800;
/** Info-ZIP's extra field with the name in UTF-8 (APPNOTE 4.6.9), which only some readers prefer. */
const UNICODE_PATH_FIELD = 0x7075;
/** The field holds a version byte and a CRC before the name. */
const UNICODE_PATH_OFFSET = 5;

/** Refuses names that two readers would read differently, or that a rewrite would alter. */
export function checkNames(entries: readonly DirectoryEntry[]): void {
  for (const entry of entries) {
    const fault = faultOf(entry);
    if (fault) throw new Refusal("unsafe-name", `the entry name "${entry.name}" ${fault}`);
  }
}

/** The name as applications take it: some Windows writers use backslashes, and many use UTF-8 without its flag. */
export function withUsualName(entry: DirectoryEntry): DirectoryEntry {
  const { central, local } = entry;
  const withSlashes = (raw: Buffer): Buffer =>
    Buffer.from(raw.toString("latin1").replaceAll("\\", "/"), "latin1");
  return {
    name: entry.name.replaceAll("\\", "/"),
    central: Object.assign(Object.create(central), {
      fileNameRaw: withSlashes(central.fileNameRaw),
      generalPurposeBitFlag: central.generalPurposeBitFlag | IS_UTF8,
    }),
    local: Object.assign(Object.create(local), { fileName: withSlashes(local.fileName) }),
  };
}

export function checkNoDuplicates(entries: readonly DirectoryEntry[]): void {
  const seen = new Set<string>();
  for (const { name, central } of entries) {
    const key = central.fileNameRaw.toString("latin1");
    if (seen.has(key)) throw new Refusal("unsafe-name", `duplicate entry name "${name}"`);
    seen.add(key);
  }
}

function faultOf({ name, central, local }: DirectoryEntry): string | undefined {
  const hasKnownEncoding = central.generalPurposeBitFlag & IS_UTF8 ? isUtf8 : isAscii;
  if (!hasKnownEncoding(central.fileNameRaw)) return "is in an unknown encoding";
  if (!hasKnownEncoding(central.fileCommentRaw)) return "has a comment in an unknown encoding";
  if (!local.fileName.equals(central.fileNameRaw)) return "differs between its two headers";
  const unicodeName = central.extraFields.find(({ id }) => id === UNICODE_PATH_FIELD)?.data;
  if (unicodeName && !unicodeName.subarray(UNICODE_PATH_OFFSET).equals(central.fileNameRaw)) {
    return "differs from its Unicode name";
  }
  if (name.endsWith("/") && central.uncompressedSize > 0) return "is a directory that holds data";
  return isWritableName(name) ? undefined : "is not a plain relative path";
}

/** APPNOTE 4.4.17.1 allows no drive, leading slash or backslash. yauzl and yazl refuse `..` too. */
export function isWritableName(name: string): boolean {
  return name !== "" && !name.includes("\0") && yauzl.validateFileName(name) === null;
}
