import { clean } from "../filter/clean.ts";
import { type ByteSource, sameBytes } from "../support/bytes.ts";
import { UserError } from "../support/errors.ts";
import type { RefusalCode } from "../zip/refusal.ts";
import { type StorageSettings, storageSettings } from "./attributes.ts";
import { withBlobReader, writeBlob } from "./blobs.ts";
import { findStaleFolders } from "./folders/stale.ts";
import { type IndexEntry, listDocuments, type TrackedDocument, updateIndex } from "./index-entries.ts";
import { belongsInLfs, blobFor } from "./lfs/by-size.ts";
import { resolvePointer } from "./lfs/objects.ts";
import { parsePointer } from "./lfs/pointer.ts";
import type { Repository } from "./repository.ts";

export interface NormalizeReport {
  /** How many tracked documents were looked at. */
  checked: number;
  /** Documents whose blob in the index was not in stored form. */
  notNormalized: string[];
  /** Documents that cannot be stored, and so are no finding. */
  skipped: { path: string; code: RefusalCode; reason: string }[];
  /** Tracked folders that the index has with other content than their documents. */
  staleFolders: string[];
}

export function checkNormalized(
  repository: Repository,
  pathspecs: readonly string[],
): Promise<NormalizeReport> {
  return survey(repository, pathspecs);
}

/** Stages the stored form of each document's blob. Work files play no part, so unstaged edits stay unstaged. */
export async function normalize(
  repository: Repository,
  pathspecs: readonly string[],
): Promise<NormalizeReport> {
  const updates: IndexEntry[] = [];
  const report = await survey(repository, pathspecs, async (document, content, settings) => {
    const { path } = document;
    const stored = parsePointer(content)
      ? (await clean(resolvePointer(repository, content, path), settings)).output
      : content;
    updates.push({ ...document, id: writeBlob(repository, blobFor(repository, stored, path, settings)) });
  });
  updateIndex(repository, updates);
  return report;
}

/** A pointer states its content's size, so this needs neither git-lfs nor the content. */
function isInPlace(blob: ByteSource, settings: StorageSettings): boolean {
  const pointer = parsePointer(blob);
  return pointer
    ? pointer.size > (settings.lfsAbove ?? Number.POSITIVE_INFINITY)
    : !belongsInLfs(blob, settings);
}

async function survey(
  repository: Repository,
  pathspecs: readonly string[],
  /** `content` is the stored form, or a pointer that is out of place. */
  onFinding?: (document: TrackedDocument, content: ByteSource, settings: StorageSettings) => Promise<void>,
): Promise<NormalizeReport> {
  const documents = listDocuments(repository, pathspecs);
  const staleFolders = await findStaleFolders(repository, pathspecs);
  const report: NormalizeReport = { checked: documents.length, notNormalized: [], skipped: [], staleFolders };
  return withBlobReader(repository, async (blobs) => {
    for (const document of documents) {
      const { path, id, attributes } = document;
      await blobs.withBlob(id, async (blob) => {
        if (!blob) throw new UserError(`${path}: its blob ${id} is missing; run "git fsck"`);
        const settings = storageSettings(path, attributes);
        const { output, refusal } = await clean(blob, settings);
        if (refusal?.isNoteworthy) report.skipped.push({ path, code: refusal.code, reason: refusal.message });
        if (sameBytes(output, blob) && isInPlace(blob, settings)) return;
        report.notNormalized.push(path);
        await onFinding?.(document, output, settings);
      });
    }
    return report;
  });
}
