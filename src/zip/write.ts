import { once } from "node:events";
import yazl from "yazl";
import { type ByteSource, chunkSource } from "../support/bytes.ts";
import type { Archive, Part, PartKind } from "./archive.ts";

const MODES: Record<PartKind, number> = {
  file: 0o100644,
  executable: 0o100755,
  symlink: 0o120777,
  directory: 0o40755,
};

/** Writes a zip, with every entry stored unless `levelOf` gives it a deflate level. See docs/stored-format.md. */
export async function writeArchive(
  archive: Archive,
  levelOf: (part: Part) => number = () => 0,
): Promise<ByteSource> {
  // yazl writes a date's local fields, so this is the same in every time zone. Noon exists in all of them.
  const mtime = new Date(1980, 0, 1, 12);
  const zip = new yazl.ZipFile();
  const chunks: Buffer[] = [];
  zip.outputStream.on("data", (chunk: Buffer) => chunks.push(chunk));
  const ended = once(zip.outputStream, "end");

  for (const part of archive.parts) {
    const options = { mtime, mode: MODES[part.kind], forceDosTimestamp: true, fileComment: part.comment };
    if (part.kind === "directory") {
      zip.addEmptyDirectory(part.name, options);
    } else {
      zip.addBuffer(part.data, part.name, {
        ...options,
        compressionLevel: part.data.length ? levelOf(part) : 0,
      });
    }
  }
  // yazl takes the comment's raw bytes too, though its types do not say so.
  zip.end({ forceZip64Format: false, comment: archive.comment as unknown as string });
  await ended;
  return chunkSource(chunks);
}
