import type { Repository } from "../repository.ts";
import { folderOf } from "./convert.ts";
import { applyHandEdit, type EditOptions, editedDocument, mayHoldEdits } from "./hand-edits.ts";
import { Staging, stagedDocument, stagedFolder } from "./in-git.ts";
import { isLegacy } from "./legacy/documents.ts";
import { putFolder } from "./on-disk.ts";
import { changedPairs, type FolderPair, listPairs, problemsOf } from "./pairs.ts";

/**
 * Makes the folders in the commit at hand follow its documents. Returns the problems that must stop it; those of
 * documents that the commit leaves out are only reported.
 */
export async function prepareCommit(repository: Repository, options: EditOptions): Promise<string[]> {
  const pairs = listPairs(repository).filter((pair) => !isLegacy(repository, pair));
  const inCommit = changedPairs(repository, pairs);
  const leftOut = pairs.filter((pair) => !inCommit.has(pair));
  const staging = new Staging(repository);
  const problems = await problemsOf(inCommit, (pair) => followStaged(repository, pair, staging, options));
  staging.apply();
  for (const problem of await problemsOf(leftOut, (pair) => applyHandEdit(repository, pair, options)))
    options.report(problem);
  return problems;
}

async function followStaged(
  repository: Repository,
  pair: FolderPair,
  staging: Staging,
  options: EditOptions,
): Promise<void> {
  const hadHandEdit = await applyHandEdit(repository, pair, options);
  const [document, folder] = [await stagedDocument(repository, pair), await stagedFolder(repository, pair)];
  const isEditStaged = folder && (await mayHoldEdits(repository, pair, folder));
  const edited = isEditStaged ? await editedDocument(pair, document, folder, options) : undefined;
  if (edited) staging.document(pair, edited);

  const committed = edited ?? document;
  const files = committed && (await folderOf(pair, committed));
  // A hand edit that is not staged stays in sight, as it does in the document.
  if (!hadHandEdit) putFolder(repository, pair, files);
  staging.folder(pair, files);
}
