import { clean } from "../../filter/clean.ts";
import { documentFromFiles, type FolderFiles, folderFiles } from "../../folder/layout.ts";
import { bufferSource, readAll } from "../../support/bytes.ts";
import { describeError, UserError } from "../../support/errors.ts";
import { Refusal } from "../../zip/refusal.ts";
import { storageSettings } from "../attributes.ts";
import { checksumOf, withChecksum, withoutMergeMarks } from "./checksum.ts";
import type { FolderPair } from "./pairs.ts";

/** The folder that a document gives. It is made of the stored form, so a work file and its blob give the same. */
export async function folderOf({ path, attributes }: FolderPair, document: Buffer): Promise<FolderFiles> {
  const settings = storageSettings(path, attributes);
  try {
    const { output } = await clean(bufferSource(document), settings);
    const rules = new Set([...(settings.tidy ?? []), "indent" as const]);
    return withChecksum(await folderFiles(output, rules, settings.maxSize));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const cause = error instanceof Refusal ? "cannot be unpacked: " : "";
    throw new UserError(
      `${path}: ${cause}${error.message}; mend it, or give it -zipdoc-folder in .gitattributes`,
    );
  }
}

/** The document that a folder gives. */
export async function documentOf(pair: FolderPair, folder: FolderFiles): Promise<Buffer> {
  try {
    return readAll(await documentFromFiles(withoutMergeMarks(folder)));
  } catch (error) {
    throw new UserError(`${pair.folder}: ${describeError(error)}; left ${pair.path} alone`);
  }
}

/** Whether the two have the same content, though the folder may be laid out by hand or under other tidy rules. */
export async function agree(pair: FolderPair, document: Buffer, folder: FolderFiles): Promise<boolean> {
  const expected = checksumOf(await folderOf(pair, document));
  if (expected === checksumOf(folder)) return true;
  return expected === checksumOf(await folderOf(pair, await documentOf(pair, folder)));
}
