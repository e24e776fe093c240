import { posix, relative, resolve, sep } from "node:path";
import { statOf } from "../../folder/disk.ts";
import { documentNameOf, folderNameOf } from "../../folder/layout.ts";
import { MANIFEST_NAME } from "../../folder/paths.ts";
import { groupBy } from "../../support/collections.ts";
import { UserError } from "../../support/errors.ts";
import { samePath } from "../../support/paths.ts";
import { type Attributes, withAttributes } from "../attributes.ts";
import { type IndexEntry, listIndex } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import { ATTRIBUTES_FILE } from "../setup/attributes-file.ts";
import { isLockFile } from "./lock-files.ts";

/** A document that has the attribute zipdoc-folder, and its folder, as the index has them. Either may be missing. */
export interface FolderPair {
  readonly path: string;
  readonly folder: string;
  readonly attributes: Attributes;
  /** Undefined if the document is not tracked, or is unmerged. */
  readonly entry: IndexEntry | undefined;
  /** Whether the document has a merge conflict. */
  readonly isUnmerged: boolean;
  readonly folderEntries: readonly IndexEntry[];
  /** The paths of the folder's files that have a merge conflict. */
  readonly unmergedFiles: readonly string[];
}

export interface ListOptions {
  /** Documents to list even if the index knows nothing of them. */
  readonly also?: readonly string[];
  /** For an index that is not the work tree's: takes the attributes from it too. */
  readonly cached?: boolean;
}

/**
 * Pairs whose document is not in the index come first. Where a disk ignores letter case, the folder of a document's
 * old name is then removed before that of its new name is written.
 */
export function listPairs(
  repository: Repository,
  { also = [], cached = false }: ListOptions = {},
): FolderPair[] {
  const index = new Map(listIndex(repository).map((entry) => [entry.path, entry]));
  const unmerged = listUnmerged(repository);
  const files = [...index.keys(), ...unmerged, ...also];
  const candidates = [...new Set(files.map((path) => ownerOf(path) ?? path))].sort();
  const documents = withAttributes(
    repository,
    candidates.map((path) => ({ path })),
    cached ? ["--cached"] : [],
  ).filter(({ path, attributes }) => attributes["zipdoc-folder"] === "set" && !isHousekeeping(path));

  const folders = new Set(documents.map(({ path }) => folderNameOf(path)));
  const folderAround = (path: string): string | undefined =>
    ancestorsOf(path).find((ancestor) => folders.has(ancestor));
  const folderEntries = groupBy(index.values(), ({ path }) => folderAround(path));
  const unmergedFiles = groupBy(unmerged, folderAround);
  // A workbook that is embedded in a document is a part, whatever its name matches.
  const isPart = (path: string): boolean =>
    ancestorsOf(path).some((ancestor) => folders.has(ancestor) || hasManifest(repository, ancestor));

  const pairs = documents
    .filter(({ path }) => !isPart(path))
    .map(({ path, attributes }) => ({
      path,
      folder: folderNameOf(path),
      attributes,
      entry: index.get(path),
      isUnmerged: unmerged.has(path),
      folderEntries: folderEntries.get(folderNameOf(path)) ?? [],
      unmergedFiles: unmergedFiles.get(folderNameOf(path)) ?? [],
    }));
  return [...pairs.filter(({ entry }) => !entry), ...pairs.filter(({ entry }) => entry)];
}

export function listUntracked(repository: Repository): string[] {
  return repository.fields(["ls-files", "-z", "--others", "--exclude-standard"]);
}

/** The pairs of which the index has another document or folder than `commit`, or than HEAD. */
export function changedPairs(
  repository: Repository,
  pairs: readonly FolderPair[],
  commit?: string,
): Set<FolderPair> {
  // With no commit yet, this compares with an empty tree.
  const diff = ["diff", "--cached", "--name-only", "-z", "--no-renames", ...(commit ? [commit] : []), "--"];
  const changed = new Set(repository.fields(diff).flatMap((path) => [path, ...ancestorsOf(path)]));
  return new Set(pairs.filter(({ path, folder }) => changed.has(path) || changed.has(folder)));
}

/** The pairs that the user named: by document, by folder or by a directory above them. */
export function selectPairs(
  repository: Repository,
  pairs: readonly FolderPair[],
  names: readonly string[],
): FolderPair[] {
  const selected = names.flatMap((name) => {
    const target = pathFromTop(repository, name);
    const matches = pairs.filter(({ path, folder }) =>
      ["", path, folder, ...ancestorsOf(path)].some((candidate) => samePath(candidate, target)),
    );
    if (matches.length === 0) throw new UserError(`${name}: matches no document that is kept as a folder`);
    return matches;
  });
  return pairs.filter((pair) => selected.includes(pair));
}

export function pathFromTop(repository: Repository, name: string): string {
  const absolute = resolve(repository.absolute(repository.prefix), name);
  return relative(repository.folder, absolute).replaceAll(sep, "/");
}

/** Runs `action` on one pair after another, and returns the message for each that it had to leave. */
export async function problemsOf(
  pairs: Iterable<FolderPair>,
  action: (pair: FolderPair) => Promise<unknown>,
): Promise<string[]> {
  const problems: string[] = [];
  for (const pair of pairs) {
    try {
      await action(pair);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push(error.message);
    }
  }
  return problems;
}

function listUnmerged(repository: Repository): Set<string> {
  const lines = repository.fields(["ls-files", "-z", "--unmerged"]);
  return new Set(lines.map((line) => line.slice(line.indexOf("\t") + 1)));
}

function hasManifest(repository: Repository, folder: string): boolean {
  const path = repository.absolute(folder);
  return statOf(path)?.isDirectory() === true && statOf(`${path}/${MANIFEST_NAME}`) !== undefined;
}

function isHousekeeping(path: string): boolean {
  return /(^|\/)\.git[^/]*$|\.orig$|\/$/.test(path) || isLockFile(path);
}

/** The document whose folder has this file at its top. A merge with a deletion may leave only one of the two. */
function ownerOf(path: string): string | undefined {
  const isAtTop = [MANIFEST_NAME, ATTRIBUTES_FILE].includes(posix.basename(path));
  return isAtTop ? documentNameOf(posix.dirname(path)) : undefined;
}

function ancestorsOf(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
}
