import { crc32 } from "node:zlib";
import { pairSimilar } from "../align/similarity.ts";
import type { Outline } from "../flow/outline.ts";
import { readOutline } from "../formats/read-outline.ts";
import { groupBy } from "../support/collections.ts";
import { UserError } from "../support/errors.ts";
import { bytesDigest, type ComparedFile, type FilePair, readableBytes } from "./versions.ts";

// git looks for renames in the bytes, where compression hides them and a shared template feigns them.
// Here they are found in the text.

const SKETCH_SIZE = 256;
/** Such as "[pdf file, 12 KB]". Its words fit many files, so it counts only as a whole. */
const DESCRIPTION = /^\[[^\]]*\]$/;

/** The deleted version that each added version came from. */
type Origins = Map<ComparedFile, ComparedFile>;

/** Joins each deleted file with an added one that has the same bytes, or mostly the same words. */
export async function followRenames(pairs: readonly FilePair[]): Promise<FilePair[]> {
  const origins: Origins = new Map();
  for (const match of [matchEqual, matchSimilar]) {
    const taken = new Set(origins.values());
    const deleted = pairs.flatMap(({ before, after }) =>
      before && !after && !taken.has(before) ? before : [],
    );
    const added = pairs.flatMap(({ before, after }) =>
      after && !before && !origins.has(after) ? after : [],
    );
    if (deleted.length && added.length) await match(deleted, added, origins);
  }
  const renamed = new Set(origins.values());
  return pairs.flatMap((pair) => {
    const origin = pair.after && origins.get(pair.after);
    if (origin) return { before: origin, after: pair.after, isRename: true };
    return pair.before && renamed.has(pair.before) ? [] : pair;
  });
}

async function matchEqual(deleted: ComparedFile[], added: ComparedFile[], origins: Origins): Promise<void> {
  const digest = (version: ComparedFile): Promise<string> => version.withContent(bytesDigest);
  const sources = groupBy(await describeEach(deleted, digest), ([, key]) => key);
  for (const [version, key] of await describeEach(added, digest)) {
    const [origin] = sources.get(key)?.shift() ?? [];
    if (origin) origins.set(version, origin);
  }
}

async function matchSimilar(deleted: ComparedFile[], added: ComparedFile[], origins: Origins): Promise<void> {
  const sketch = async (version: ComparedFile): Promise<string> =>
    sketchOf(await readOutline(await version.withContent(readableBytes))).join(" ");
  const [sources, targets] = [await describeEach(deleted, sketch), await describeEach(added, sketch)];
  const matches = pairSimilar(
    sources.map(([, text]) => text),
    targets.map(([, text]) => text),
  );
  sources.forEach(([origin], index) => {
    const [target] = targets[matches[index] ?? -1] ?? [];
    if (target) origins.set(target, origin);
  });
}

/** Leaves out a file that cannot be read, which is reported when its turn comes to be compared. */
async function describeEach<T>(
  versions: readonly ComparedFile[],
  describe: (version: ComparedFile) => Promise<T>,
): Promise<[ComparedFile, T][]> {
  const descriptions: [ComparedFile, T][] = [];
  for (const version of versions) {
    try {
      descriptions.push([version, await describe(version)]);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return descriptions;
}

/** The smallest hashes of pairs of neighbouring words: a small sample that similar texts share. */
function sketchOf({ sections }: Outline): Uint32Array {
  const hashes = new Set<number>();
  let ceiling = Number.POSITIVE_INFINITY;
  const smallest = (): Uint32Array => Uint32Array.from(hashes).sort().slice(0, SKETCH_SIZE);
  for (const { kind, text, digest } of sections.flatMap(({ blocks }) => blocks)) {
    if (kind === "part") continue;
    let previous = 0;
    const isDescription = kind === "image" || DESCRIPTION.test(text);
    for (const word of isDescription ? [text + digest] : (text.match(/[\p{L}\p{N}]{1,12}/gu) ?? [])) {
      const hash = crc32(word, previous);
      previous = crc32(word);
      if (hash >= ceiling || hashes.add(hash).size < 4 * SKETCH_SIZE) continue;
      ceiling = smallest().at(-1) ?? ceiling;
      for (const kept of hashes) if (kept > ceiling) hashes.delete(kept);
    }
  }
  return smallest();
}
