// Folder mode: each document with the attribute zipdoc-folder has its unpacked folder committed beside it.
// The document is an ordinary tracked file, which git protects and merges. The folder only follows it, so a hook
// that does not run leaves a stale folder at worst. run-hook.ts and sync.ts are the ways in.
import { statOf } from "../../folder/disk.ts";
import { UserError } from "../../support/errors.ts";
import type { Report } from "../../support/report.ts";
import { updatePaths } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import type { Installation } from "../setup/launch-command.ts";
import { usesFolders } from "../setup/tracking.ts";
import { applyHandEdit, isMerging } from "./hand-edits.ts";
import { installHooks, removeHooks } from "./hook-files.ts";
import { Staging } from "./in-git.ts";
import { catchUp, isLegacy } from "./legacy/documents.ts";
import { updateLedger } from "./legacy/ledger.ts";
import { upgrade } from "./legacy/upgrade.ts";
import { putFolder } from "./on-disk.ts";
import { listPairs, listUntracked, pathFromTop, problemsOf, selectPairs } from "./pairs.ts";
import { type SyncOptions, sync } from "./sync.ts";

/** Returns the problems, as the functions below do. */
export function setUpFolders(
  repository: Repository,
  installation: Installation,
  report: Report,
): Promise<string[]> {
  installHooks(repository, installation, report);
  return upgrade(repository, installation, report);
}

/** Sets the mode up, and stages every document of it with its folder. */
export function adoptDocuments(
  repository: Repository,
  installation: Installation,
  report: Report,
): Promise<string[]> {
  installHooks(repository, installation, report);
  return syncFolders(repository, installation, [], { report });
}

/** Syncs the named documents, or all that git tracks or would add. */
export async function syncFolders(
  repository: Repository,
  installation: Installation,
  names: readonly string[],
  options: SyncOptions,
): Promise<string[]> {
  // Whatever the upgrade has to leave, the sync meets again and reports.
  await upgrade(repository, installation, options.report);
  // With --keep, a document is taken in even if the user's rules ignore it.
  const named = options.keep ? names.map((name) => pathFromTop(repository, name)).filter(isFile) : [];
  const pairs = listPairs(repository, { also: [...listUntracked(repository), ...named] });
  return sync(repository, names.length ? selectPairs(repository, pairs, names) : pairs, options);

  function isFile(path: string): boolean {
    return !path.startsWith("../") && statOf(repository.absolute(path))?.isFile() === true;
  }
}

/** Runs a change to the attributes. The documents that leave folder mode by it are staged without their folders. */
export async function releasingDocuments(
  repository: Repository,
  installation: Installation,
  report: Report,
  change: () => void,
): Promise<void> {
  await upgrade(repository, installation, report);
  // A folder may go only if its document has all that it holds.
  const options = { isMerging: isMerging(repository), report };
  const before = listPairs(repository);
  const problems = await problemsOf(before, (pair) =>
    isLegacy(repository, pair) ? catchUp(repository, pair, report) : applyHandEdit(repository, pair, options),
  );
  if (problems.length) throw new UserError(`${problems.join("; ")}; then run this again`);
  change();

  const staying = new Set(listPairs(repository).map(({ path }) => path));
  const leaving = before.filter(({ path }) => !staying.has(path));
  const staging = new Staging(repository);
  for (const pair of leaving) staging.folder(pair, undefined);
  staging.apply();
  const documents = leaving.flatMap(({ path, entry }) => (entry ? path : []));
  updatePaths(repository, ["--remove"], documents);
  for (const pair of leaving) {
    putFolder(repository, pair, undefined);
    updateLedger(repository, pair.path, undefined);
    report(`staged ${pair.path} without its folder`);
  }
  if (!usesFolders(repository)) removeHooks(repository, report);
}
