// zipdoc 0.1 committed a folder in place of its document, which git ignored. Such a legacy folder has no checksum.
// It may be the only copy, so wherever it is checked out the document is built from it, never the other way round.
import { join } from "node:path";
import { remove, statOf } from "../../../folder/disk.ts";
import { MANIFEST_NAME } from "../../../folder/paths.ts";
import { digestOfFolder } from "../../../folder/state.ts";
import { digestOf } from "../../../support/digest.ts";
import { UserError } from "../../../support/errors.ts";
import { readFileIfExists } from "../../../support/files.ts";
import type { Report } from "../../../support/report.ts";
import type { Repository } from "../../repository.ts";
import { ATTRIBUTES_FILE } from "../../setup/attributes-file.ts";
import { checksumIn } from "../checksum.ts";
import { agree, documentOf } from "../convert.ts";
import { bothChanged } from "../hand-edits.ts";
import { Staging } from "../in-git.ts";
import { documentOnDisk, folderOnDisk, putDocument } from "../on-disk.ts";
import { type FolderPair, listPairs, problemsOf } from "../pairs.ts";
import { readLedger, updateLedger } from "./ledger.ts";
import { rescueSpare } from "./spares.ts";

export function isLegacy(repository: Repository, pair: FolderPair): boolean {
  const folder = repository.absolute(pair.folder);
  if (statOf(folder)?.isDirectory() && statOf(join(folder, MANIFEST_NAME)))
    return checksumIn(readFileIfExists(join(folder, ATTRIBUTES_FILE))) === undefined;
  // The index decides for a folder that is outside a sparse checkout, or was deleted.
  const staged = pair.folderEntries.find(({ path }) => path === `${pair.folder}/${ATTRIBUTES_FILE}`);
  return staged !== undefined && checksumIn(repository.run(["cat-file", "blob", staged.id])) === undefined;
}

/** Makes the document hold all that its legacy folder holds, and returns it if that meant building it. */
export async function catchUp(
  repository: Repository,
  pair: FolderPair,
  report: Report,
): Promise<Buffer | undefined> {
  const [document, folder] = [documentOnDisk(repository, pair), folderOnDisk(repository, pair)];
  if (!folder && document) return undefined;
  if (!folder) throw new UserError(`${pair.folder} is all that git has of ${pair.path}; check it out first`);
  if (pair.unmergedFiles.length > 0)
    throw new UserError(`${pair.path}: left alone, as ${pair.unmergedFiles[0]} has a merge conflict`);

  const last = readLedger(repository).get(pair.path);
  const folderDigest = digestOfFolder(folder);
  if (document) {
    if (folderDigest === last?.folder) return undefined;
    const isUnedited = last?.isCommitted && digestOf(document) === last.document;
    if (!isUnedited) {
      if (await agree(pair, document, folder)) return undefined;
      throw bothChanged(pair);
    }
  } else {
    rescueSpare(repository, pair.path, last, report);
  }
  const built = await documentOf(pair, folder);
  putDocument(repository, pair, built);
  updateLedger(repository, pair.path, { document: digestOf(built), folder: folderDigest, isCommitted: true });
  report(`built ${pair.path}`);
  return built;
}

/** After git has changed the work tree: builds the documents of legacy folders, and drops those whose folder went. */
export async function followLegacyFolders(repository: Repository, report: Report): Promise<string[]> {
  const ledger = readLedger(repository);
  const pairs = listPairs(repository);
  const legacy = pairs.filter((pair) => isLegacy(repository, pair) && folderOnDisk(repository, pair));
  for (const [path, last] of ledger) {
    if (legacy.some((pair) => pair.path === path)) continue;
    const isTracked = repository.attempt(["cat-file", "-e", `:0:${path}`]).ok;
    const document = readFileIfExists(repository.absolute(path));
    if (isTracked) rescueSpare(repository, path, last, report);
    else if (document && last.isCommitted && digestOf(document) === last.document) {
      remove(repository.absolute(path));
      report(`removed ${path}, as its folder is gone`);
    }
    updateLedger(repository, path, undefined);
  }
  if (legacy.length === 0) return [];

  const staging = new Staging(repository);
  let isUnprotected = false;
  const problems = await problemsOf(legacy, async (pair) => {
    const built = await catchUp(repository, pair, report);
    // An upgrade that is staged but not committed goes along with a checkout.
    if (built && pair.entry) staging.document(pair, built);
    else if (built) isUnprotected = true;
  });
  staging.apply();
  if (isUnprotected)
    report(
      'this commit holds only folders, so git does not protect their documents; run "zipdoc install" before you edit',
    );
  return problems;
}
