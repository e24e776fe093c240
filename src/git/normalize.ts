import { clean } from "../filter/clean.ts";
import { type ByteSource, sameBytes } from "../support/bytes.ts";
import { UserError } from "../support/errors.ts";
import type { RefusalCode } from "../zip/refusal.ts";
import { storageSettings } from "./attributes.ts";
import { withBlobReader, writeBlob } from "./blobs.ts";
import { type IndexEntry, listDocuments, type TrackedDocument, updateIndex } from "./index-entries.ts";
import type { Repository } from "./repository.ts";

export interface NormalizeReport {
  /** How many tracked documents were looked at. */
  checked: number;
  /** Documents whose blob in the index was not in stored form. */
  notNormalized: string[];
  /** Documents that cannot be stored, and so are no finding. */
  skipped: { path: string; code: RefusalCode; reason: string }[];
}

export function checkNormalized(
  repository: Repository,
  pathspecs: readonly string[],
): Promise<NormalizeReport> {
  return survey(repository, pathspecs, () => {});
}

/** Stages the stored form of each document's blob. Work files play no part, so unstaged edits stay unstaged. */
export async function normalize(
  repository: Repository,
  pathspecs: readonly string[],
): Promise<NormalizeReport> {
  const updates: IndexEntry[] = [];
  const report = await survey(repository, pathspecs, (document, stored) => {
    updates.push({ ...document, id: writeBlob(repository, stored) });
  });
  updateIndex(repository, updates);
  return report;
}

function survey(
  repository: Repository,
  pathspecs: readonly string[],
  onFinding: (document: TrackedDocument, stored: ByteSource) => void,
): Promise<NormalizeReport> {
  const documents = listDocuments(repository, pathspecs);
  const report: NormalizeReport = { checked: documents.length, notNormalized: [], skipped: [] };
  return withBlobReader(repository, async (blobs) => {
    for (const document of documents) {
      const { path, id, attributes } = document;
      await blobs.withBlob(id, async (blob) => {
        if (!blob) throw new UserError(`${path}: its blob ${id} is missing; run "git fsck"`);
        const { output, refusal } = await clean(blob, storageSettings(path, attributes));
        if (refusal?.isNoteworthy) report.skipped.push({ path, code: refusal.code, reason: refusal.message });
        if (sameBytes(output, blob)) return;
        report.notNormalized.push(path);
        onFinding(document, output);
      });
    }
    return report;
  });
}
