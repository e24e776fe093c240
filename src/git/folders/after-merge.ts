// git merges a folder file by file, and fixes the tree of a merge or a pick before any hook runs. The folders are
// therefore mended afterwards: in the index if git stopped, and in the new commits if it did not.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Report } from "../../support/report.ts";
import { recommit } from "../recommit.ts";
import type { Repository } from "../repository.ts";
import { originOf, withVoidChecksum } from "./checksum.ts";
import { folderOf } from "./convert.ts";
import { editedDocument, mayHoldEdits } from "./hand-edits.ts";
import { Staging, stagedDocument, stagedFolder } from "./in-git.ts";
import { isLegacy } from "./legacy/documents.ts";
import { documentOnDisk, folderOnDisk, putFolder } from "./on-disk.ts";
import { changedPairs, type FolderPair, listPairs, problemsOf } from "./pairs.ts";

/** No merge driver is asked about a part that one side deleted or renamed, so git reports a conflict there. */
export async function resolveFolderConflicts(repository: Repository, report: Report): Promise<void> {
  const pairs = listPairs(repository).filter(({ unmergedFiles }) => unmergedFiles.length > 0);
  if (pairs.length === 0) return;
  const staging = new Staging(repository);
  // What is left stays an ordinary conflict, which git has reported.
  await problemsOf(pairs, async (pair) => {
    const folder = folderOnDisk(repository, pair);
    if (isLegacy(repository, pair) || (folder && (await mayHoldEdits(repository, pair, folder)))) return;
    const document = pair.isUnmerged
      ? documentOnDisk(repository, pair)
      : await stagedDocument(repository, pair);
    const files = document && (await folderOf(pair, document));
    putFolder(repository, pair, files);
    staging.folder(pair, files);
    report(`${pair.folder} follows ${pair.path}, so any conflict that git names in that folder is resolved`);
  });
  staging.apply();
}

/** Stops a merge that would leave out an edit which one side made only in a folder. */
export function findEditsLeftOut(repository: Repository): Promise<string[]> {
  return problemsOf(changedPairs(repository, listPairs(repository)), (pair) =>
    checkNoEditLeftOut(repository, pair),
  );
}

/**
 * Gives the commits since `bases` the folders of their documents. It leaves alone every commit that another ref
 * has, since others may have that too.
 */
export async function amendFolders(
  repository: Repository,
  bases: readonly string[],
  report: Report,
): Promise<void> {
  const head = repository.line(["rev-parse", "HEAD"]);
  const branch = repository.headRef();
  const otherRefs = [...(branch ? [`--exclude=${branch}`] : []), "--glob=refs/*", "FETCH_HEAD"];
  const listing = ["rev-list", "--ignore-missing", "--reverse", "--topo-order", "--parents", head, "--not"];
  const lines = repository.line([...listing, ...bases, ...otherRefs, "--"]).split("\n");

  const amended = new Map<string, string>();
  const problems = new Set<string>();
  const scratch = mkdtempSync(join(tmpdir(), "zipdoc-"));
  try {
    const index = repository.withIndex(join(scratch, "index"));
    for (const [commit, ...oldParents] of lines.map((line) => line.split(" "))) {
      if (!commit || oldParents.length === 0) continue;
      const parents = oldParents.map((parent) => amended.get(parent) ?? parent);
      index.run(["read-tree", commit]);
      for (const problem of await refreshFolders(index, parents[0])) problems.add(problem);
      const tree = index.line(["write-tree"]);
      const isSame =
        tree === repository.line(["rev-parse", `${commit}^{tree}`]) && parents.join() === oldParents.join();
      if (!isSame) amended.set(commit, recommit(repository, commit, tree, parents));
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  for (const problem of problems) report(problem);

  const tip = amended.get(head);
  if (!tip) return;
  repository.attempt(["update-index", "-q", "--refresh"]);
  // As a checkout does, this refuses to overwrite a file that has changes.
  repository.run(["read-tree", "-m", "-u", head, tip]);
  repository.run(["update-ref", "-m", "zipdoc: refresh folders", "HEAD", tip, head]);
  const input = Buffer.from(Array.from(amended, (ids) => `${ids.join(" ")}\n`).join(""));
  repository.attempt(["notes", "copy", "--for-rewrite=amend"], { input });
  report(`refreshed the folders of merged documents, so the new commit is ${tip.slice(0, 7)}`);
}

async function refreshFolders(index: Repository, parent: string | undefined): Promise<string[]> {
  const staging = new Staging(index);
  const pairs = changedPairs(index, listPairs(index, { cached: true }), parent);
  const problems = await problemsOf(pairs, async (pair) => {
    const [document, folder] = [await stagedDocument(index, pair), await stagedFolder(index, pair)];
    if (folder && originOf(folder) === "legacy") return;
    try {
      await checkNoEditLeftOut(index, pair);
    } catch (error) {
      // Otherwise the next sync would take git's mixture for a hand edit.
      if (folder) staging.folder(pair, withVoidChecksum(folder));
      throw error;
    }
    staging.folder(pair, document && (await folderOf(pair, document)));
  });
  staging.apply();
  return problems;
}

async function checkNoEditLeftOut(index: Repository, pair: FolderPair): Promise<void> {
  const folder = await stagedFolder(index, pair);
  if (folder && originOf(folder) === "edited")
    await editedDocument(pair, await stagedDocument(index, pair), folder, { isMerging: true });
}
