// A pair's document and folder in the work tree.
import { basename, join } from "node:path";
import { move, readFolder, remove, statOf, whyForeign } from "../../folder/disk.ts";
import type { FolderFiles } from "../../folder/layout.ts";
import { backupNameOf, keepCopy, recoverFolder, removeFolder, writeFolder } from "../../folder/replace.ts";
import { editedSources } from "../../folder/sources.ts";
import { digestOfFolder } from "../../folder/state.ts";
import { bufferSource, readAll } from "../../support/bytes.ts";
import { about, UserError } from "../../support/errors.ts";
import { readFileIfExists, replaceFile } from "../../support/files.ts";
import type { Report } from "../../support/report.ts";
import { resolvePointer } from "../lfs/objects.ts";
import type { Repository } from "../repository.ts";
import { findLockFile } from "./lock-files.ts";
import type { FolderPair } from "./pairs.ts";

export function documentOnDisk(repository: Repository, { path }: FolderPair): Buffer | undefined {
  const place = repository.absolute(path);
  if (statOf(place)?.isFile() === false)
    throw new UserError(`${path}: is not a plain file; give it -zipdoc-folder in .gitattributes`);
  const content = readFileIfExists(place);
  return content && readAll(resolvePointer(repository, bufferSource(content), path));
}

export function folderOnDisk(repository: Repository, pair: FolderPair): FolderFiles | undefined {
  const place = repository.absolute(pair.folder);
  recoverFolder(place);
  if (!statOf(place) || isFolderSparse(pair)) return undefined;
  const files = readFolder(place);
  return files.size > 0 ? files : undefined;
}

/** Whether a sparse checkout leaves the folder out. In cone mode it may do so and keep the document. */
export function isFolderSparse({ folderEntries }: FolderPair): boolean {
  return folderEntries.some(({ skipWorktree }) => skipWorktree);
}

/** Replaces the document, or removes it if `content` is undefined, unless a program has it open. */
export function putDocument(repository: Repository, { path }: FolderPair, content: Buffer | undefined): void {
  const place = repository.absolute(path);
  // The program's next save would put the old content back, and that would pass for an edit.
  const lock = statOf(place) && findLockFile(place);
  if (lock) {
    throw new UserError(
      `${path}: is out of date, but open in another program; close it or delete ${lock}, then run "zipdoc sync"`,
    );
  }
  if (content) replaceFile(place, [content]);
  else remove(place);
}

/** Replaces the folder, or removes it if `files` is undefined. The caller has made sure that it holds no edit. */
export function putFolder(repository: Repository, pair: FolderPair, files: FolderFiles | undefined): void {
  if (isFolderSparse(pair)) return;
  const place = repository.absolute(pair.folder);
  const present = folderOnDisk(repository, pair);
  if (present && files && digestOfFolder(present) === digestOfFolder(files)) return;
  // What a merge leaves of a deleted folder may lack the manifest, but git has those files.
  const known = new Set([...pair.folderEntries.map(({ path }) => path), ...pair.unmergedFiles]);
  const isRemnant = present && [...present.keys()].every((path) => known.has(`${pair.folder}/${path}`));
  const objection = whyForeign(place);
  if (objection && !isRemnant) throw new UserError(`${pair.folder}: ${objection}; move that out of the way`);
  if (objection) for (const path of present?.keys() ?? []) remove(join(place, path));
  if (files) writeFolder(place, files);
  else removeFolder(place);
}

export function setFolderAside(repository: Repository, { folder }: FolderPair, report: Report): void {
  const place = repository.absolute(folder);
  const backup = backupNameOf(place);
  about(`cannot move ${folder}`, () => move(place, backup));
  report(`kept ${folder} as ${basename(backup)}`);
}

/** No document gets an edit of a VBA source, so it is copied before the folder is written afresh. */
export async function keepEditedSources(
  repository: Repository,
  pair: FolderPair,
  folder: FolderFiles,
  report: Report,
): Promise<void> {
  for (const source of await editedSources(folder)) {
    const backup = basename(keepCopy(repository.absolute(`${pair.folder}/${source}`)));
    report(
      `${pair.folder}/${source} is only for reading, so its edit does not reach ${pair.path}; kept it as ${backup}`,
    );
  }
}
