import { mkdirSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { clean } from "../filter/clean.ts";
import { type ByteSource, readAll } from "../support/bytes.ts";
import { digestOf } from "../support/digest.ts";
import { readFileIfExists, replaceFile } from "../support/files.ts";
import { encodePath } from "../support/paths.ts";
import { type FolderFiles, folderNameOf } from "./layout.ts";
import { LOCAL_FOLDER } from "./paths.ts";

/** Digests of a document and its folder from when one was last made of the other. */
export interface Agreement {
  readonly document: string;
  /** Missing if the folder had edits that the document did not get. */
  readonly folder?: string;
}

/** What this machine remembers of a folder. Losing it only makes the commands more careful. */
export interface State {
  /** The folder's digest as it was unpacked. */
  readonly unpacked?: string;
  /** By `keyOf`. */
  readonly agreements?: Readonly<Record<string, Agreement>>;
}

const STATE_NAME = "state.json";

/** The document beside the folder has a fixed key, so the two can be renamed together. */
export function keyOf(document: string, folder: string): string {
  return resolve(folderNameOf(document)) === resolve(folder) ? "." : relative(folder, document);
}

export function readState(folder: string): State {
  try {
    return JSON.parse(String(readFileIfExists(join(folder, LOCAL_FOLDER, STATE_NAME)))) ?? {};
  } catch {
    return {};
  }
}

/** The state ignores itself, so git does not see it even on a branch that lacks the folder. */
export function writeState(folder: string, state: State): void {
  const local = join(folder, LOCAL_FOLDER);
  try {
    mkdirSync(encodePath(local), { recursive: true });
    replaceFile(join(local, ".gitignore"), [Buffer.from("*\n")]);
    replaceFile(join(local, STATE_NAME), [Buffer.from(JSON.stringify(state))]);
  } catch {
    // A folder that is read-only can still be packed.
  }
}

export function digestOfFolder(files: FolderFiles): string {
  const lines = Array.from(files, ([path, data]) => `${path.normalize()} ${digestOf(data)}`);
  return digestOf(lines.sort().join("\0"));
}

/** Of the stored form, since a checkout compresses a document anew. */
export async function digestOfDocument(document: ByteSource): Promise<string> {
  return digestOf(readAll((await clean(document)).output));
}
