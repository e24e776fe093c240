import { bufferSource } from "../../support/bytes.ts";
import { passwordProtected } from "../../zip/refusal.ts";
import { explainNonZip } from "../../zip/sniff.ts";
import { readStreams } from "../common/compound-file.ts";

/** The byte of a Word file's header that has `fEncrypted` ([MS-DOC], FibBase). */
const WORD_FLAGS = 11;
const WORD_IS_ENCRYPTED = 0x01;
const EXCEL_PASSWORD_RECORD = 0x2f;
const POWERPOINT_ENCRYPTED_TOKEN = "dfc4d1f3";

export interface LegacyFile {
  readonly type: "doc" | "xls" | "ppt" | "binary";
  readonly streams: ReadonlyMap<string, Buffer>;
}

/** Tells a compound file by its streams. Throws if it is locked or damaged. */
export function openLegacy(data: Buffer): LegacyFile {
  let streams: Map<string, Buffer>;
  try {
    streams = readStreams(data);
  } catch (error) {
    const refusal = explainNonZip(bufferSource(data));
    throw refusal.code === "password-protected" ? refusal : error;
  }
  const word = streams.get("WordDocument");
  const workbook = streams.get("Workbook") ?? streams.get("WORKBOOK") ?? streams.get("Book");
  const isLocked =
    streams.has("EncryptedPackage") ||
    (word && (word[WORD_FLAGS] ?? 0) & WORD_IS_ENCRYPTED) ||
    (workbook && hasPasswordRecord(workbook)) ||
    streams.get("Current User")?.toString("hex", 12, 16) === POWERPOINT_ENCRYPTED_TOKEN;
  if (isLocked) throw passwordProtected();
  if (word) return { type: "doc", streams };
  if (workbook) return { type: "xls", streams };
  return { type: streams.has("PowerPoint Document") ? "ppt" : "binary", streams };
}

/** It is among the first records, each of which starts with its type and its size. */
function hasPasswordRecord(workbook: Buffer): boolean {
  for (let offset = 0, count = 0; count < 3 && offset + 4 <= workbook.length; count++) {
    if (workbook.readUInt16LE(offset) === EXCEL_PASSWORD_RECORD) return true;
    offset += 4 + workbook.readUInt16LE(offset + 2);
  }
  return false;
}
