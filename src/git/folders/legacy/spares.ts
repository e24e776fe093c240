// zipdoc 0.1 kept a hard link to each ignored document, its spare, and renewed the links through core.fsmonitor.
// A spare may hold the only copy of an edit, as when a pull brings the upgrade and git overwrites the document.
import { basename, join } from "node:path";
import { remove, statOf } from "../../../folder/disk.ts";
import { backupNameOf } from "../../../folder/replace.ts";
import { digestOf } from "../../../support/digest.ts";
import { readFileIfExists, replaceFile } from "../../../support/files.ts";
import type { Report } from "../../../support/report.ts";
import type { Repository } from "../../repository.ts";
import type { LedgerEntry } from "./ledger.ts";

const FOLDER = "zipdoc/spares";

/** For a document that git has replaced or deleted: writes any edits that it had beside it. */
export function rescueSpare(
  repository: Repository,
  path: string,
  last: LedgerEntry | undefined,
  report: Report,
): void {
  const place = repository.absolute(path);
  const spare = join(repository.gitPath(FOLDER), digestOf(path));
  const links = [spare, `${spare}.earlier`];
  const present = readFileIfExists(place);
  const lost = links.map(readFileIfExists).find((file) => file && !present?.equals(file));
  if (lost && !(last?.isCommitted && digestOf(lost) === last.document)) {
    const backup = backupNameOf(place);
    replaceFile(backup, [lost]);
    report(`${path} had uncommitted edits when it was replaced or deleted; they are in ${basename(backup)}`);
  }
  for (const link of links) remove(link);
}

export function hasSpares(repository: Repository): boolean {
  return statOf(repository.gitPath(FOLDER)) !== undefined;
}

export function removeSpares(repository: Repository): void {
  repository.attempt(["config", "--local", "--unset-all", "core.fsmonitor", FOLDER]);
  remove(repository.gitPath(FOLDER));
}
