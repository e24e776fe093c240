import type { Report } from "../../../support/report.ts";
import { updatePaths } from "../../index-entries.ts";
import type { Repository } from "../../repository.ts";
import type { Installation } from "../../setup/launch-command.ts";
import { documentOf, folderOf } from "../convert.ts";
import { hasRetiredHook, installHooks } from "../hook-files.ts";
import { indexesOf, Staging, stagedDocument, stagedFolder } from "../in-git.ts";
import { folderOnDisk, putFolder } from "../on-disk.ts";
import { type FolderPair, listPairs, problemsOf } from "../pairs.ts";
import { sync } from "../sync.ts";
import { catchUp, followLegacyFolders, isLegacy } from "./documents.ts";
import { stopIgnoringDocuments } from "./ignore-lines.ts";
import { hasSpares, removeSpares } from "./spares.ts";

/** The pairs whose folder still lacks a checksum, leaving out those beyond a sparse checkout. */
export function legacyPairs(repository: Repository): FolderPair[] {
  return listPairs(repository).filter((pair) => isLegacy(repository, pair) && folderOnDisk(repository, pair));
}

export function hasLegacySetup(repository: Repository): boolean {
  return hasSpares(repository) || hasRetiredHook(repository);
}

/**
 * Puts the documents of legacy folders under git's protection, and replaces the hooks and config of zipdoc 0.1. What
 * is staged for a document is its staged folder, so that uncommitted edits stay unstaged. Returns the problems.
 */
export async function upgrade(
  repository: Repository,
  installation: Installation,
  report: Report,
): Promise<string[]> {
  const ignoreFiles = stopIgnoringDocuments(repository);
  for (const index of indexesOf(repository)) updatePaths(index, ["--add", "--remove"], ignoreFiles);

  const staging = new Staging(repository);
  const untracked = legacyPairs(repository).filter(({ entry, isUnmerged }) => !entry && !isUnmerged);
  const problems = await problemsOf(untracked, async (pair) => {
    const folder = await stagedFolder(repository, pair);
    if (folder) staging.document(pair, await documentOf(pair, folder));
    await catchUp(repository, pair, report);
  });
  staging.apply();
  if (untracked.length > 0) report("git now tracks the documents beside their folders");

  // This looks into the spares, so it comes before their removal.
  problems.push(...(await followLegacyFolders(repository, report)));
  if (hasLegacySetup(repository)) installHooks(repository, installation, report);
  removeSpares(repository);
  return [...new Set(problems)];
}

/** The upgrade as part of the commit at hand, which also gives the folders their checksums. Returns the problems. */
export async function upgradeInCommit(
  repository: Repository,
  installation: Installation,
  report: Report,
): Promise<string[]> {
  const before = legacyPairs(repository);
  if (before.length === 0 && !hasLegacySetup(repository)) return [];
  const wasIgnored = new Set(before.flatMap(({ path, entry }) => (entry ? [] : path)));
  // git has decided before the hook whether there is anything to commit.
  if (wasIgnored.size > 0 && repository.attempt(["diff", "--cached", "--quiet"]).ok)
    report("if git now finds nothing to commit, run the same command again");
  await upgrade(repository, installation, report);

  const pairs = legacyPairs(repository);
  const staging = new Staging(repository);
  const tracked = pairs.filter(({ path }) => !wasIgnored.has(path));
  const problems = await problemsOf(tracked, async (pair) => {
    await catchUp(repository, pair, report);
    const document = await stagedDocument(repository, pair);
    const files = document && (await folderOf(pair, document));
    putFolder(repository, pair, files);
    staging.folder(pair, files);
  });
  staging.apply();
  // Until now every commit took the edits of an ignored document along, and the user could not have staged them.
  const ignored = pairs.filter(({ path }) => wasIgnored.has(path));
  return [...problems, ...(await sync(repository, ignored, { report }))];
}
