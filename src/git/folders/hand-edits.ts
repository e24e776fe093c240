// The one way from a folder to its document: an edit that someone made in the folder.
import { existsSync } from "node:fs";
import type { FolderFiles } from "../../folder/layout.ts";
import { UserError } from "../../support/errors.ts";
import type { Report } from "../../support/report.ts";
import { quoteArgument } from "../../support/text.ts";
import type { Repository } from "../repository.ts";
import { ATTRIBUTES_FILE } from "../setup/attributes-file.ts";
import { checksumOf, hasMergeMarks, originOf, recordedChecksum } from "./checksum.ts";
import { agree, documentOf, folderOf } from "./convert.ts";
import { folderIn } from "./in-git.ts";
import { documentOnDisk, folderOnDisk, keepEditedSources, putDocument, putFolder } from "./on-disk.ts";
import type { FolderPair } from "./pairs.ts";

export interface EditOptions {
  /** Whether git has just merged the folders, so that one may be a mixture which nobody wrote. */
  readonly isMerging: boolean;
  readonly report: Report;
}

export function isMerging(repository: Repository): boolean {
  const heads = ["MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD"];
  return (
    heads.some((head) => repository.attempt(["rev-parse", "-q", "--verify", head]).ok) ||
    existsSync(repository.gitPath("SQUASH_MSG"))
  );
}

/** Whether the folder may hold something that no document has. */
export async function mayHoldEdits(
  repository: Repository,
  pair: FolderPair,
  folder: FolderFiles,
): Promise<boolean> {
  const origin = pair.unmergedFiles.includes(`${pair.folder}/${ATTRIBUTES_FILE}`)
    ? "merged"
    : originOf(folder);
  if (origin !== "merged") return origin !== "generated";
  // AUTO_MERGE is the tree that git's last merge wrote to the work tree.
  for (const tree of ["AUTO_MERGE", "HEAD"]) {
    const asMerged = await folderIn(repository, pair, tree);
    if (asMerged && checksumOf(asMerged) === checksumOf(folder)) return false;
  }
  return true;
}

/** The document with the folder's edits, or undefined if it has them already. Throws if it has other changes. */
export async function editedDocument(
  pair: FolderPair,
  document: Buffer | undefined,
  folder: FolderFiles,
  { isMerging }: Pick<EditOptions, "isMerging">,
): Promise<Buffer | undefined> {
  if (!document || hasMergeMarks(folder)) throw bothChanged(pair);
  const isUnchanged = checksumOf(await folderOf(pair, document)) === recordedChecksum(folder);
  const isSame = await agree(pair, document, folder).catch((error: unknown) => {
    throw isUnchanged ? error : bothChanged(pair);
  });
  if (isSame) return undefined;
  if (!isUnchanged || isMerging) throw bothChanged(pair);
  return documentOf(pair, folder);
}

/**
 * Gives the document on disk any edit of the folder on disk, after which that folder may be overwritten. Returns
 * whether there was one.
 */
export async function applyHandEdit(
  repository: Repository,
  pair: FolderPair,
  options: EditOptions,
): Promise<boolean> {
  const folder = folderOnDisk(repository, pair);
  if (!folder || !(await mayHoldEdits(repository, pair, folder))) return false;
  const document = documentOnDisk(repository, pair);
  const edited = await editedDocument(pair, document, folder, options);
  if (edited) {
    putDocument(repository, pair, edited);
    options.report(`built ${pair.path} with the edit of its folder`);
  }
  await keepEditedSources(repository, pair, folder, options.report);
  const current = edited ?? document;
  putFolder(repository, pair, current && (await folderOf(pair, current)));
  return true;
}

export function bothChanged({ path }: FolderPair): UserError {
  const choose = (side: string): string => `"zipdoc sync --keep ${side} ${quoteArgument(path)}"`;
  return new UserError(
    `${path}: both the document and its folder have changed, so neither was touched; choose with ${choose("document")} or ${choose("folder")}`,
  );
}
