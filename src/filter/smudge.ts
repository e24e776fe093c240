import { REFS_MARKER, restored } from "../formats/tidy/marker.ts";
import { holdsWord } from "../support/ascii.ts";
import type { ByteSource } from "../support/bytes.ts";
import type { Archive, Part } from "../zip/archive.ts";
import { Budget } from "../zip/limits.ts";
import { writeArchive } from "../zip/write.ts";
import { readNested } from "./nesting.ts";
import { type FilterOutcome, rewriteOrHandBack } from "./outcome.ts";

/** The fastest level whose output is within 15% of level 6's; see docs/benchmarks.md. */
const DEFAULT_LEVEL = 4;

const COMPRESSED_MEDIA =
  /\.(png|jpe?g|jfif|gif|webp|wdp|jxr|heic|avif|mp[34]|m4[av]|mov|wm[avz]|emz|og[agv]|webm|woff2?|gz|7z)$/i;

export interface SmudgeOptions {
  readonly maxSize?: number;
  readonly level?: number;
}

/** Turns a stored blob into an ordinary compressed document. */
export function smudge(input: ByteSource, options: SmudgeOptions = {}): Promise<FilterOutcome> {
  return rewriteOrHandBack(input, async () => {
    // Inner zips are read only to refuse exactly what clean refuses. Otherwise the file would stay modified.
    const { archive } = readNested(input, options.maxSize);
    if (archive.wasCompressed) return input;
    const output = await writeDeflated(await restored(archive), options.level);
    // Deflating noise makes it grow, and clean would refuse a file that grew past the limit.
    return output.size > new Budget(options.maxSize).maxSize ? input : output;
  });
}

/** Whether a checkout of this blob has other parts than the blob. */
export function needsRestoring(blob: ByteSource): boolean {
  return holdsWord(blob, REFS_MARKER);
}

export function writeDeflated(archive: Archive, level = DEFAULT_LEVEL): Promise<ByteSource> {
  return writeArchive(archive, (part) => (staysStored(part) ? 0 : level));
}

function staysStored({ name }: Part): boolean {
  // ODF and EPUB readers look for the media type at a fixed offset.
  return name === "mimetype" || COMPRESSED_MEDIA.test(name);
}
