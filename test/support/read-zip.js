import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { join } from "node:path";
import AdmZip from "adm-zip";
import { canSkip } from "./programs.js";

/** A zip as Python's zipfile reads it. Most tests need a reader, so adm-zip stands in for a newcomer without Python. */
export const readZip = canSkip("python3") ? readWithAdmZip : readWithPython;

// Version managers put slow wrappers on PATH, so find the real interpreter once.
let python;

function readWithPython(bytes) {
  python ??= execFileSync("python3", ["-c", "import sys; print(sys.executable)"], {
    encoding: "utf8",
  }).trim();
  const script = join(import.meta.dirname, "read_zip.py");
  const zip = JSON.parse(
    execFileSync(python, ["-S", script], { input: bytes, maxBuffer: 2 ** 30, stdio: "pipe" }),
  );
  return {
    ...zip,
    entries: zip.entries.map((entry) => ({ ...entry, data: Buffer.from(entry.data, "base64") })),
  };
}

function readWithAdmZip(bytes) {
  const zip = new AdmZip(Buffer.from(bytes), { noSort: true });
  const entries = zip.getEntries().map((entry) => ({
    name: entry.entryName,
    data: entry.getData(),
    method: entry.header.method,
    mode: entry.attr >>> 16,
    comment: entry.comment,
  }));
  return { entries, comment: zip.getZipComment() };
}

/** `{ name: text }` of every entry. */
export function partsOf(bytes) {
  return Object.fromEntries(readZip(bytes).entries.map(({ name, data }) => [name, data.toString()]));
}

/** Equal for two zips with the same parts in the same order, inner zips compared likewise. */
export function contentsOf(bytes) {
  return readZip(bytes).entries.map(({ name, data }) => [
    name,
    isZip(data) ? contentsOf(data) : sha256(data),
  ]);
}

export function isStored(bytes) {
  return readZip(bytes).entries.every(({ method }) => method === 0);
}

export function sha256(bytes) {
  return createHash("sha256").update(bytes).digest("hex");
}

function isZip(data) {
  return data.toString("latin1", 0, 4) === "PK\x03\x04";
}
