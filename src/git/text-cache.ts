import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { digestOf } from "../support/digest.ts";
import { MIB } from "../support/sizes.ts";

/** A digest of the sources, which the build fills in. An upgrade may show a document differently. */
declare const BUILD_DIGEST: string;

/** In the git directory of each work tree. */
export const TEXT_CACHE = "zipdoc/texts";

const MOST_ENTRIES = 100;
const MOST_BYTES = 32 * MIB;

/**
 * The text view of a document, from the repository's cache if it is there. `git log -p` asks for each version twice,
 * and every `git diff` for the staged one. git's own `cachetextconv` shows in `git log --all` and outlives an upgrade.
 */
export async function cachedText(document: Buffer, show: () => Promise<string>): Promise<string> {
  // git runs a textconv at the top of the work tree, and names its folder if that is not the usual one.
  const gitFolder = process.env.GIT_DIR ?? ".git";
  if (!existsSync(join(gitFolder, "HEAD"))) return show();
  const folder = join(gitFolder, TEXT_CACHE);
  const key = digestOf(BUILD_DIGEST + digestOf(document));

  const known = readEntry(folder, key);
  if (known !== undefined) return known;
  const text = await show();
  writeEntry(folder, key, text);
  return text;
}

/** An entry starts with a digest, so that one which is cut short or damaged cannot hide a change. */
function readEntry(folder: string, key: string): string | undefined {
  try {
    const entry = readFileSync(join(folder, key), "utf8");
    const text = entry.slice(entry.indexOf("\n") + 1);
    return entry.startsWith(digestOf(key + text)) ? text : undefined;
  } catch {
    return undefined;
  }
}

function writeEntry(folder: string, key: string, text: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, key), `${digestOf(key + text)}\n${text}`);
    dropOldEntries(folder);
  } catch {
    // A read-only repository or a full disk only costs time.
  }
}

function dropOldEntries(folder: string): void {
  const entries = readdirSync(folder).map((name) => ({ name, stats: statSync(join(folder, name)) }));
  entries.sort((left, right) => right.stats.mtimeMs - left.stats.mtimeMs);
  let bytes = 0;
  for (const [index, { name, stats }] of entries.entries()) {
    bytes += stats.size;
    if (index >= MOST_ENTRIES || bytes > MOST_BYTES) rmSync(join(folder, name), { force: true });
  }
}
