import { posix } from "node:path";
import { statOf } from "../../folder/disk.ts";
import { documentNameOf, folderNameOf } from "../../folder/layout.ts";
import { MANIFEST_NAME } from "../../folder/paths.ts";
import { groupBy } from "../../support/collections.ts";
import { type Attributes, withAttributes } from "../attributes.ts";
import { type IndexEntry, listIndex } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import { type Change, readStatus } from "../status.ts";
import type { Ledger } from "./ledger.ts";
import { isLockFile } from "./lock-files.ts";

/** A document and its folder, as git sees them. Either may be missing. */
export interface Pair {
  readonly path: string;
  readonly folder: string;
  readonly attributes: Attributes;
  /** False for a document that the ledger knows, but that this commit's attributes do not keep as a folder. */
  readonly isInMode: boolean;
  readonly isTracked: boolean;
  readonly isIgnored: boolean;
  /** The folder's files in the index, leaving out those beyond a sparse checkout. */
  readonly entries: readonly IndexEntry[];
  /** The lines of `git status` for the folder's files. */
  readonly changes: readonly Change[];
}

// With "matching", git names each ignored document, and does not enter an ignored directory.
const STATUS_FLAGS = ["--untracked-files=all", "--ignored=matching", "--ignore-submodules=all"];

export function listPairs(repository: Repository, ledger: Ledger): Pair[] {
  const index = listIndex(repository).filter(({ skipWorktree }) => !skipWorktree);
  const status = readStatus(repository, STATUS_FLAGS);
  const ignored = new Set(status.filter(({ code }) => code === "!!").map(({ path }) => path));
  const tracked = new Set(index.map(({ path }) => path));

  const files = [...tracked, ...status.map(({ path }) => path)].filter((path) => !path.endsWith("/"));
  const candidates = new Set([...ledger.steps.keys(), ...files.map((path) => manifestOwner(path) ?? path)]);
  const documents = withAttributes(
    repository,
    [...candidates].sort().map((path) => ({ path })),
  ).filter(({ path, attributes }) => ledger.steps.has(path) || isInMode(path, attributes));

  const folders = new Set(documents.map(({ path }) => folderNameOf(path)));
  const folderAround = ({ path }: { path: string }): string | undefined =>
    ancestorsOf(path).find((ancestor) => folders.has(ancestor));
  const entries = groupBy(index, folderAround);
  const changes = groupBy(
    status.filter(({ code }) => code !== "!!"),
    folderAround,
  );
  // A workbook that is embedded in a document is a part, whatever its name matches.
  const isPart = (path: string): boolean =>
    ancestorsOf(path).some((ancestor) => folders.has(ancestor) || hasManifest(repository, ancestor));

  return documents
    .filter(({ path }) => !isPart(path))
    .map(({ path, attributes }) => ({
      path,
      folder: folderNameOf(path),
      attributes,
      isInMode: isInMode(path, attributes),
      isTracked: tracked.has(path),
      isIgnored: ignored.has(path),
      entries: entries.get(folderNameOf(path)) ?? [],
      changes: changes.get(folderNameOf(path)) ?? [],
    }));
}

export function hasManifest(repository: Repository, folder: string): boolean {
  const path = repository.absolute(folder);
  return statOf(path)?.isDirectory() === true && statOf(`${path}/${MANIFEST_NAME}`) !== undefined;
}

export function findConflict({ changes }: Pair): string | undefined {
  return changes.find(({ code }) => /U|AA|DD/.test(code))?.path;
}

/** Whether the folder on disk differs from the index. */
export function hasUnstagedChanges({ changes }: Pair): boolean {
  return changes.some(({ code }) => code[1] !== " ");
}

function isInMode(path: string, attributes: Attributes): boolean {
  const isHousekeeping = /(^|\/)\.git[^/]*$|\.orig$/.test(path) || isLockFile(path);
  return attributes["zipdoc-folder"] === "set" && !isHousekeeping;
}

function manifestOwner(path: string): string | undefined {
  return posix.basename(path) === MANIFEST_NAME ? documentNameOf(posix.dirname(path)) : undefined;
}

function ancestorsOf(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
}
