// A tracked folder says itself whether it may be overwritten: its .gitattributes holds the checksum that it had when
// zipdoc wrote it. That travels with the folder through stashes, resets and clones, as no record in .git could.
import type { FolderFiles } from "../../folder/layout.ts";
import { digestOfFolder } from "../../folder/state.ts";
import { PART_DRIVER } from "../attributes.ts";
import { ATTRIBUTES_FILE } from "../setup/attributes-file.ts";

const CHECKSUM_LINE = /^# checksum (\w+)/m;
/** The merge driver ends a file with this when both sides changed it. */
const MERGE_MARK = Buffer.from("\n# zipdoc: both sides of a merge changed this file\n");

/**
 * - `generated`: as zipdoc wrote it, so it holds nothing of its own.
 * - `merged`: git has mixed two generated folders.
 * - `edited`: changed since, by hand or by a zipdoc that keeps no checksum.
 * - `legacy`: it has no checksum; see legacy/documents.ts.
 */
export type Origin = "generated" | "merged" | "edited" | "legacy";

export function originOf(folder: FolderFiles): Origin {
  const recorded = recordedChecksum(folder);
  if (recorded === undefined) return "legacy";
  if (hasMergeMark(folder.get(ATTRIBUTES_FILE))) return "merged";
  return recorded === checksumOf(folder) ? "generated" : "edited";
}

export function checksumOf(folder: FolderFiles): string {
  return digestOfFolder(new Map([...folder].filter(([path]) => path !== ATTRIBUTES_FILE)));
}

export function recordedChecksum(folder: FolderFiles): string | undefined {
  return checksumIn(folder.get(ATTRIBUTES_FILE));
}

export function checksumIn(attributesFile: Buffer | undefined): string | undefined {
  return CHECKSUM_LINE.exec(attributesFile?.toString() ?? "")?.[1];
}

/** Turns what `unpack` writes into a tracked folder. */
export function withChecksum(folder: FolderFiles): FolderFiles {
  const lines = `* merge=${PART_DRIVER}\n# checksum ${checksumOf(folder)}\n`;
  return withAttributesFile(folder, `${folder.get(ATTRIBUTES_FILE)}${lines}`);
}

/** The folder with a checksum that no document gives, so that only `sync --keep` lets either side win. */
export function withVoidChecksum(folder: FolderFiles): FolderFiles {
  const text = String(folder.get(ATTRIBUTES_FILE));
  return withAttributesFile(folder, text.replace(CHECKSUM_LINE, "# checksum none"));
}

/**
 * The merge of a file that both sides changed. It never conflicts, as the folder is about to be written afresh. Theirs
 * is kept because that is the user's own side in `git stash pop` and `git rebase`, and so may be a hand edit.
 */
export function mergePart(theirs: Buffer): Buffer {
  return Buffer.concat([withoutMergeMark(theirs), MERGE_MARK]);
}

export function hasMergeMarks(folder: FolderFiles): boolean {
  return [...folder.values()].some(hasMergeMark);
}

export function withoutMergeMarks(folder: FolderFiles): FolderFiles {
  return new Map(Array.from(folder, ([path, data]) => [path, withoutMergeMark(data)]));
}

function hasMergeMark(data: Buffer | undefined): boolean {
  return data?.subarray(-MERGE_MARK.length).equals(MERGE_MARK) === true;
}

function withoutMergeMark(data: Buffer): Buffer {
  return hasMergeMark(data) ? data.subarray(0, -MERGE_MARK.length) : data;
}

function withAttributesFile(folder: FolderFiles, text: string): FolderFiles {
  return new Map(folder).set(ATTRIBUTES_FILE, Buffer.from(text));
}
