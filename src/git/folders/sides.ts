import { readFolder, statOf } from "../../folder/disk.ts";
import { documentFromFiles, type FolderFiles, folderFiles } from "../../folder/layout.ts";
import { digestOfFolder } from "../../folder/state.ts";
import { bufferSource, readAll } from "../../support/bytes.ts";
import { digestOf } from "../../support/digest.ts";
import { describeError, UserError } from "../../support/errors.ts";
import { readFileIfExists } from "../../support/files.ts";
import { Refusal } from "../../zip/refusal.ts";
import { storageSettings } from "../attributes.ts";
import type { Repository } from "../repository.ts";
import { hasManifest, type Pair } from "./pairs.ts";

export interface Side<T> {
  readonly content: T;
  readonly digest: string;
}

/** What the disk holds of a pair. */
export interface Sides {
  readonly document?: Side<Buffer>;
  readonly folder?: Side<FolderFiles>;
}

export function readSides(repository: Repository, { path, folder }: Pair): Sides {
  if (statOf(repository.absolute(path))?.isFile() === false)
    throw new UserError(`${path}: is not a plain file; give it -zipdoc-folder in .gitattributes`);
  const document = readFileIfExists(repository.absolute(path));
  return {
    document: document && documentSide(document),
    folder: hasManifest(repository, folder) ? folderSide(readFolder(repository.absolute(folder))) : undefined,
  };
}

/** The folder that a document gives. */
export async function unpacked({ path, attributes }: Pair, document: Buffer): Promise<Side<FolderFiles>> {
  const { tidy = [], maxSize } = storageSettings(path, attributes);
  try {
    return folderSide(await folderFiles(bufferSource(document), new Set([...tidy, "indent"]), maxSize));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const cause = error instanceof Refusal ? "cannot be unpacked: " : "";
    throw new UserError(
      `${path}: ${cause}${error.message}; mend it, or give it -zipdoc-folder in .gitattributes`,
    );
  }
}

/** The document that a folder gives. */
export async function packed({ path, folder }: Pair, files: FolderFiles): Promise<Side<Buffer>> {
  try {
    return documentSide(readAll(await documentFromFiles(files)));
  } catch (error) {
    throw new UserError(`${folder}: ${describeError(error)}; left ${path} alone`);
  }
}

function documentSide(content: Buffer): Side<Buffer> {
  return { content, digest: digestOf(content) };
}

function folderSide(content: FolderFiles): Side<FolderFiles> {
  return { content, digest: digestOfFolder(content) };
}
