import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { join } from "node:path";

// Version managers put slow wrappers on PATH, so find the real interpreter once.
let python;

/** A zip as Python's zipfile reads it. */
export function readZip(bytes) {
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
