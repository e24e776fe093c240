import { editedDocument, isMerging, mayHoldEdits } from "../folders/hand-edits.ts";
import { installHooks, missingHooks } from "../folders/hook-files.ts";
import { LAUNCH_KEY } from "../folders/hook-script.ts";
import { isLegacy } from "../folders/legacy/documents.ts";
import { hasLegacySetup, legacyPairs } from "../folders/legacy/upgrade.ts";
import { documentOnDisk, folderOnDisk } from "../folders/on-disk.ts";
import { listPairs, problemsOf } from "../folders/pairs.ts";
import { findStaleFolders } from "../folders/stale.ts";
import { type Check, firstAndOthers } from "./check.ts";

const SYNC = 'run "zipdoc sync"';

export const hooksInstalled: Check = {
  title: "the hooks for folders are installed",
  run(repository, installation) {
    const fix = (): void => installHooks(repository, installation, () => {});
    const remedy = 'run "zipdoc install"';
    const missing = missingHooks(repository);
    if (missing.length)
      return [{ problem: `hooks are missing or altered: ${missing.join(", ")}`, remedy, fix }];
    const launch = repository.line(["config", LAUNCH_KEY]);
    if (repository.attempt(["-c", `alias.zipdoc-trial=!${launch}`, "zipdoc-trial", "--version"]).ok)
      return [];
    return [{ problem: `the hooks' command (${LAUNCH_KEY}) does not work`, remedy, fix }];
  },
};

export const documentsProtected: Check = {
  title: "git tracks each document beside its folder",
  run(repository) {
    const remedy = 'run "zipdoc install" and commit';
    const folders = legacyPairs(repository).flatMap(({ folder, entry }) => (entry ? [] : folder));
    if (folders.length > 0)
      return [{ problem: `git has no document for ${firstAndOthers(folders)}`, remedy }];
    return hasLegacySetup(repository) ? [{ problem: "the hooks and config are out of date", remedy }] : [];
  },
};

export const foldersInStep: Check = {
  title: "each folder is in step with its document",
  async run(repository) {
    const stale = await findStaleFolders(repository, []);
    const options = { isMerging: isMerging(repository) };
    // A hand edit that waits for its commit is no fault, unless it cannot reach the document.
    const blocked = await problemsOf(listPairs(repository), async (pair) => {
      const folder = folderOnDisk(repository, pair);
      if (folder && !isLegacy(repository, pair) && (await mayHoldEdits(repository, pair, folder)))
        await editedDocument(pair, documentOnDisk(repository, pair), folder, options);
    });
    return [
      ...stale.map((folder) => ({ problem: `${folder} is stale`, remedy: `${SYNC} and commit` })),
      ...blocked.map((problem) => ({ problem, remedy: `do that, then ${SYNC}` })),
    ];
  },
};
