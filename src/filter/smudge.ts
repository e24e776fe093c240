import { REFS_MARKER } from "../formats/tidy/marker.ts";
import { restored } from "../formats/tidy/restored.ts";
import { holdsWord } from "../support/ascii.ts";
import { type ByteSource, readAll } from "../support/bytes.ts";
import { writeAligned } from "../zip/align.ts";
import type { Archive, Part } from "../zip/archive.ts";
import { Budget } from "../zip/limits.ts";
import { writeArchive } from "../zip/write.ts";
import { type NestedArchive, readNested } from "./nesting.ts";
import { type FilterOutcome, rewriteOrHandBack } from "./outcome.ts";
import { isUsdz, staysStored, USDZ_ALIGNMENT } from "./stored-members.ts";

/** The fastest level whose output is within 15% of level 6's; see docs/benchmarks.md. */
const DEFAULT_LEVEL = 4;

export interface SmudgeOptions {
  readonly maxSize?: number;
  readonly level?: number;
}

/** Turns a stored blob into an ordinary compressed document. */
export function smudge(input: ByteSource, options: SmudgeOptions = {}): Promise<FilterOutcome> {
  return rewriteOrHandBack(input, async () => {
    // Inner zips are read so as to refuse exactly what clean refuses. Otherwise the file would stay modified.
    const nested = readNested(input, options.maxSize);
    if (nested.archive.wasCompressed) return input;
    const output = await writeDeflated(await restored(await alignInnerPackages(nested)), options.level);
    // Deflating noise makes it grow, and clean would refuse a file that grew past the limit.
    return output.size > new Budget(options.maxSize).maxSize ? input : output;
  });
}

/** Whether a checkout of this blob has other parts than the blob. */
export function needsRestoring(blob: ByteSource): boolean {
  return holdsWord(blob, REFS_MARKER);
}

/** Writes a zip as its application would: deflated, but for the members that have to stay stored or gain nothing. */
export function writeDeflated(archive: Archive, level = DEFAULT_LEVEL): Promise<ByteSource> {
  if (isUsdz(archive.parts)) return writeAligned(archive, USDZ_ALIGNMENT);
  return writeArchive(archive, (part) => (level === 0 || staysStored(part) ? 0 : level));
}

/** A usdz package may hold others, which are read in place too. */
async function alignInnerPackages({ archive, inner }: NestedArchive): Promise<Archive> {
  if (!isUsdz(archive.parts)) return archive;
  const parts: Part[] = [];
  for (const part of archive.parts) {
    const nested = inner.get(part);
    const isPackage = nested && isUsdz(nested.archive.parts);
    parts.push(
      isPackage ? { ...part, data: readAll(await writeDeflated(await alignInnerPackages(nested))) } : part,
    );
  }
  return { parts, comment: archive.comment };
}
