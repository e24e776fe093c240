import { basename } from "node:path";
import { statOf } from "../../folder/disk.ts";
import { keepCopy } from "../../folder/replace.ts";
import { UserError } from "../../support/errors.ts";
import { replaceFile } from "../../support/files.ts";
import type { Report } from "../../support/report.ts";
import { updatePaths } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import { documentOf, folderOf } from "./convert.ts";
import { applyHandEdit, isMerging } from "./hand-edits.ts";
import { indexesOf, Staging, stagedDocument } from "./in-git.ts";
import { catchUp, isLegacy } from "./legacy/documents.ts";
import { documentOnDisk, folderOnDisk, keepEditedSources, putFolder, setFolderAside } from "./on-disk.ts";
import { type FolderPair, listUntracked, problemsOf } from "./pairs.ts";

export interface SyncOptions {
  /** The side that wins, whatever changed. */
  readonly keep?: "document" | "folder";
  readonly report: Report;
}

/** Brings documents and their folders into step, and stages both. Returns a message for each that it had to leave. */
export async function sync(
  repository: Repository,
  pairs: readonly FolderPair[],
  { keep, report }: SyncOptions,
): Promise<string[]> {
  const editOptions = { isMerging: isMerging(repository), report };
  const untracked = new Set(listUntracked(repository));
  const staging = new Staging(repository);
  const toAdd: string[] = [];

  const problems = await problemsOf(pairs, async (pair) => {
    const wasLegacy = isLegacy(repository, pair);
    if (keep === "document") keepDocument(repository, pair, report);
    else if (keep === "folder") await keepFolder(repository, pair, report);
    else if (wasLegacy) await catchUp(repository, pair, report);
    else await applyHandEdit(repository, pair, editOptions);

    // Where the disk ignores letter case, a file answers to a name that git has dropped.
    const isWanted = pair.entry || pair.isUnmerged || untracked.has(pair.path) || wasLegacy || keep;
    const isSparse = pair.entry?.skipWorktree === true;
    const onDisk = isWanted ? documentOnDisk(repository, pair) : undefined;
    const document = isSparse ? await stagedDocument(repository, pair) : onDisk;
    const files = document && (await folderOf(pair, document));
    putFolder(repository, pair, files);
    if (staging.folder(pair, files))
      report(files ? `unpacked ${pair.path}` : `removed ${pair.folder}, as ${pair.path} is gone`);
    // Staging an unmerged document would declare its conflict resolved.
    if (isWanted && !isSparse && (keep || !pair.isUnmerged)) toAdd.push(pair.path);
  });

  staging.apply();
  for (const index of indexesOf(repository)) updatePaths(index, ["--add", "--remove"], toAdd);
  return problems;
}

function keepDocument(repository: Repository, pair: FolderPair, report: Report): void {
  if (isLegacy(repository, pair) && !documentOnDisk(repository, pair))
    throw new UserError(`${pair.path}: there is no document to keep`);
  if (statOf(repository.absolute(pair.folder))) setFolderAside(repository, pair, report);
}

async function keepFolder(repository: Repository, pair: FolderPair, report: Report): Promise<void> {
  const folder = folderOnDisk(repository, pair);
  if (!folder) throw new UserError(`${pair.path}: there is no folder to keep`);
  const document = await documentOf(pair, folder);
  const place = repository.absolute(pair.path);
  if (documentOnDisk(repository, pair)) report(`kept ${pair.path} as ${basename(keepCopy(place))}`);
  await keepEditedSources(repository, pair, folder, report);
  replaceFile(place, [document]);
  report(`built ${pair.path}`);
}
