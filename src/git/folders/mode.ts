import { remove } from "../../folder/disk.ts";
import { UserError } from "../../support/errors.ts";
import type { Report } from "../../support/report.ts";
import { updatePaths } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import type { Installation } from "../setup/launch-command.ts";
import { usesFolders } from "../setup/tracking.ts";
import { installHooks, removeHooks } from "./hook-files.ts";
import { Ledger } from "./ledger.ts";
import { listPairs } from "./pairs.ts";
import { managedPairs, sync } from "./sync.ts";

/** Installs the hooks and builds the missing documents. Returns the problems. */
export function setUpFolders(
  repository: Repository,
  installation: Installation,
  report: Report,
): Promise<string[]> {
  installHooks(repository, installation, report);
  return sync(repository, { mode: "restore", report });
}

/** After a new pattern: stages the folders in place of the documents. Returns the problems. */
export async function adoptDocuments(
  repository: Repository,
  installation: Installation,
  report: Report,
): Promise<string[]> {
  await setUpFolders(repository, installation, report);
  const problems = await sync(repository, { mode: "stage", report });
  const ledger = new Ledger(repository);
  const managed = new Set(managedPairs(repository, ledger).map(({ path }) => path));
  for (const { path } of listPairs(repository, ledger)) {
    if (!managed.has(path)) report(`left ${path} out, as one of your own ignore rules matches it`);
  }
  return problems;
}

/** Runs a change to the attributes. The documents that leave folder mode by it are staged in place of their folders. */
export async function releasingDocuments(
  repository: Repository,
  report: Report,
  change: () => void,
): Promise<void> {
  // A folder may go only if its document has all that it holds.
  const problems = await sync(repository, { mode: "restore", report });
  if (problems.length) throw new UserError(`${problems.join("; ")}; then run this again`);
  const wasInMode = new Set(
    listPairs(repository, new Ledger(repository)).flatMap(({ path, isInMode }) => (isInMode ? path : [])),
  );
  change();

  const ledger = new Ledger(repository);
  for (const { path, folder, entries, isInMode } of listPairs(repository, ledger)) {
    if (isInMode || !wasInMode.has(path)) continue;
    const parts = entries.map((entry) => entry.path);
    updatePaths(repository, ["--add"], [path]);
    updatePaths(repository, ["--force-remove"], parts);
    ledger.steps.delete(path);
    ledger.save();
    remove(repository.absolute(folder));
    report(`staged ${path} in place of its folder`);
  }
  if (!usesFolders(repository)) removeHooks(repository, report);
}
