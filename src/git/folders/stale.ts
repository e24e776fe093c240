import { UserError } from "../../support/errors.ts";
import { listIndex } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import { checksumOf, originOf } from "./checksum.ts";
import { agree, folderOf } from "./convert.ts";
import { stagedDocument, stagedFolder } from "./in-git.ts";
import { type FolderPair, listPairs } from "./pairs.ts";

/** `pathspecs`, if there are any, select by the document or by a file in its folder. */
export async function findStaleFolders(
  repository: Repository,
  pathspecs: readonly string[],
): Promise<string[]> {
  const selected = new Set(listIndex(repository, pathspecs).map(({ path }) => path));
  const stale: string[] = [];
  for (const pair of listPairs(repository)) {
    const isSelected = selected.has(pair.path) || pair.folderEntries.some(({ path }) => selected.has(path));
    if (isSelected && (await isStale(repository, pair))) stale.push(pair.folder);
  }
  return stale;
}

/** Whether the folder in the index has other content than the document in the index. */
export async function isStale(repository: Repository, pair: FolderPair): Promise<boolean> {
  if (pair.isUnmerged) return false;
  const [document, folder] = [await stagedDocument(repository, pair), await stagedFolder(repository, pair)];
  // A legacy folder stands in place of its document.
  if (!document) return folder !== undefined && originOf(folder) !== "legacy";
  if (!folder) return true;
  try {
    if (originOf(folder) === "legacy") return !(await agree(pair, document, folder));
    return checksumOf(folder) !== checksumOf(await folderOf(pair, document));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return true;
  }
}
