import type { Outline, Section } from "../flow/outline.ts";
import { shortDigest } from "../support/digest.ts";
import { describeError } from "../support/errors.ts";
import { formatSize } from "../support/sizes.ts";
import { Refusal } from "../zip/refusal.ts";
import { outlineOf, remarkSection } from "./plain/sections.ts";

/** One line that stands for a whole file. */
export function fileRemark(what: string, data: Buffer): Section {
  return remarkSection(`[${what}, ${formatSize(data.length)}]`, shortDigest(data));
}

/** The one-line outline of a file that `error` kept from being read. */
export function unreadable(data: Buffer, error: unknown): Outline {
  const code = error instanceof Refusal ? error.code : undefined;
  const standIn = (type: string, unread: string): Outline => ({
    ...outlineOf(type, [fileRemark(unread, data)]),
    unread,
  });
  if (code === "password-protected") return standIn("locked", "password-protected file");
  // A zip that is too large, or that is compressed in a way unknown here, may be sound.
  const isSound = code === "over-limit" || code === "unknown-method";
  const cause = describeError(error);
  if (isSound) return standIn("zip", `unread zip (${cause})`);
  return standIn("damaged", code === "damaged" ? cause : `damaged file (${cause})`);
}
