import { type ByteSource, blocksOf, sameBytes } from "../../support/bytes.ts";
import { describeError, UserError } from "../../support/errors.ts";
import { replaceFile, withFile } from "../../support/files.ts";
import type { Report } from "../../support/report.ts";
import { plural } from "../../support/text.ts";
import { startsLikeZippey } from "../../zip/zippey.ts";
import { DRIVER, lenientSettings } from "../attributes.ts";
import { withBlobReader } from "../blobs.ts";
import { listDocuments, type TrackedDocument, updateIndex, withoutEdits } from "../index-entries.ts";
import { checkOut } from "../lfs/by-size.ts";
import { parsePointer } from "../lfs/pointer.ts";
import type { Repository } from "../repository.ts";
import { hasFilter } from "./config.ts";

type Replacement = (document: TrackedDocument, blob: ByteSource, file: ByteSource) => Promise<ByteSource>;

/** Smudges what was checked out before zipdoc was installed, which git never does by itself. */
export async function smudgeWorkFiles(repository: Repository, report: Report): Promise<void> {
  const count = await replaceWorkFiles(
    repository,
    uneditedDocuments(repository, report),
    async (document, blob, file) =>
      sameBytes(file, blob) || parsePointer(file)
        ? checkedOutAgain(repository, report)(document, blob, file)
        : file,
  );
  if (count) report(`compressed ${plural(count, "document")} checked out without zipdoc`);
}

/**
 * Runs a change that takes the filter or a tidy rule from some documents. Without the filter, only its blob counts as
 * an unmodified file; without the rule, only a file that lacks what the rule dropped.
 */
export async function keepingWorkFilesUnmodified(
  repository: Repository,
  report: Report,
  change: () => void | Promise<void>,
  filters: readonly string[] = [DRIVER],
): Promise<void> {
  // Only the filter can tell which documents are unedited, so ask before it goes.
  const unedited = uneditedDocuments(repository, report, filters);
  await change();
  const stillFiltered = new Set(
    hasFilter(repository) ? listDocuments(repository, [], filters).map(({ path }) => path) : [],
  );
  const released = unedited.filter(({ path }) => !stillFiltered.has(path));
  const count = await replaceWorkFiles(repository, released, async ({ path }, blob, file) => {
    if (sameBytes(blob, file) || !(parsePointer(blob) || startsLikeZippey(blob))) return blob;
    report(`${path}: its blob is no document, so the file stays as it is and may show as modified`);
    return file;
  });
  if (count) report(`put ${plural(count, "unedited document")} in stored form, so that git sees no change`);

  const filtered = unedited.filter(({ path }) => stillFiltered.has(path));
  if (filtered.length === 0) return;
  const stillUnedited = new Set(uneditedDocuments(repository, report, filters).map(({ path }) => path));
  const checkedOut = await replaceWorkFiles(
    repository,
    filtered.filter(({ path }) => !stillUnedited.has(path)),
    checkedOutAgain(repository, report),
  );
  if (checkedOut)
    report(`checked out ${plural(checkedOut, "unedited document")} again, so that git sees no change`);
}

function checkedOutAgain(repository: Repository, report: Report): Replacement {
  return async ({ path, attributes }, blob, file) => {
    try {
      const { output } = await checkOut(repository, blob, path, lenientSettings(attributes));
      return parsePointer(output) ? file : output;
    } catch (error) {
      // One missing Git LFS object must not keep the other documents from their turn.
      if (!(error instanceof UserError)) throw error;
      report(error.message);
      return file;
    }
  };
}

function uneditedDocuments(
  repository: Repository,
  report: Report,
  filters?: readonly string[],
): TrackedDocument[] {
  try {
    return withoutEdits(repository, listDocuments(repository, [], filters));
  } catch (error) {
    // A dead filter must not stop the very commands that remove it.
    if (!(error instanceof UserError)) throw error;
    report(`did not look at the work files: ${error.message}`);
    return [];
  }
}

function replaceWorkFiles(
  repository: Repository,
  documents: readonly TrackedDocument[],
  replacement: Replacement,
): Promise<number> {
  const replaced: TrackedDocument[] = [];
  const failures: string[] = [];
  return withBlobReader(repository, async (blobs) => {
    try {
      for (const document of documents) {
        const path = repository.absolute(document.path);
        await blobs.withBlob(document.id, async (blob) => {
          const content = await withFile(path, async (file) => {
            const wanted = blob ? await replacement(document, blob, file) : file;
            return sameBytes(wanted, file) ? undefined : wanted;
          });
          if (!content) return;
          try {
            replaceFile(path, blocksOf(content));
            replaced.push(document);
          } catch (error) {
            // One document that is open in Office must not keep the others from their turn.
            failures.push(describeError(error));
          }
        });
      }
    } finally {
      updateIndex(repository, replaced);
    }
    if (failures.length) throw new UserError(failures.join("; "));
    return replaced.length;
  });
}
