import { isUtf8 } from "node:buffer";

// File names are bytes. One that is not UTF-8 keeps each high byte as a lone surrogate, so it survives a round trip.
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function decodePath(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : ESCAPE_BASE + byte)).join("");
}

export function encodePath(path: string): Buffer {
  if (!ESCAPED_BYTE.test(path)) return Buffer.from(path);
  const pieces = path.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, index) =>
      index % 2 ? Buffer.of(piece.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(piece),
    ),
  );
}

/** The lower-case extension without its dot, or "". */
export function extensionOf(path: string): string {
  return /\.([^./]+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

/** Whether two paths differ at most in Unicode form: macOS may spell "é" as two characters where others type one. */
export function samePath(one: string, other: string): boolean {
  return one.normalize() === other.normalize();
}

/** How `known` spells `path`. A name that is there exactly wins, as Linux and Windows can hold both forms. */
export function spellingIn(known: readonly string[], path: string): string | undefined {
  return known.includes(path) ? path : known.find((candidate) => samePath(candidate, path));
}
