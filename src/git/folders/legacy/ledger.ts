import { rmSync } from "node:fs";
import { about, UserError } from "../../../support/errors.ts";
import { readFileIfExists, replaceFile } from "../../../support/files.ts";
import type { Repository } from "../../repository.ts";

const FILE_NAME = "zipdoc-folders.json";

/** The digests that a document and its legacy folder had when they were last in step. */
export interface LedgerEntry {
  readonly document: string;
  readonly folder: string;
  /** False while the document holds edits that were unpacked, but are in no commit. */
  readonly isCommitted: boolean;
}

/** By the document's path. It is all that tells an edited document from one that its legacy folder has left behind. */
export function readLedger(repository: Repository): Map<string, LedgerEntry> {
  const path = repository.gitPath(FILE_NAME);
  const text = readFileIfExists(path)?.toString() ?? "[]";
  return about(`${path} is damaged; delete it`, () => parseLedger(text));
}

function parseLedger(text: string): Map<string, LedgerEntry> {
  const entries: unknown = JSON.parse(text);
  const isEntry = (entry: unknown): boolean =>
    Array.isArray(entry) &&
    [entry[0], entry[1]?.document, entry[1]?.folder].every((field) => typeof field === "string");
  if (Array.isArray(entries) && entries.every(isEntry)) return new Map(entries);
  throw new UserError("it holds no list of documents");
}

export function updateLedger(repository: Repository, document: string, entry: LedgerEntry | undefined): void {
  const ledger = readLedger(repository);
  if (entry) ledger.set(document, entry);
  else ledger.delete(document);
  const path = repository.gitPath(FILE_NAME);
  if (ledger.size === 0) rmSync(path, { force: true });
  else replaceFile(path, [Buffer.from(JSON.stringify([...ledger]))]);
}
