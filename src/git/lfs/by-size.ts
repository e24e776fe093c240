// The attribute zipdoc-lfs=SIZE. What goes to Git LFS is the stored form, so the same content gives the same pointer.
import type { FilterOutcome } from "../../filter/outcome.ts";
import { type SmudgeOptions, smudge } from "../../filter/smudge.ts";
import { type ByteSource, bufferSource } from "../../support/bytes.ts";
import type { StorageSettings } from "../attributes.ts";
import { isBinary } from "../conversions.ts";
import type { Git } from "../run.ts";
import { lfsObjectForCheckout, storeLfsObject } from "./objects.ts";
import { parsePointer } from "./pointer.ts";

export function belongsInLfs(stored: ByteSource, { lfsAbove }: StorageSettings): boolean {
  if (lfsAbove === undefined || stored.size <= lfsAbove) return false;
  // Text stays out: it may be a pointer already, or the text view, which git blame sends through clean.
  return isBinary(stored);
}

/** The blob for a cleaned document: itself, or a pointer once git-lfs has it. */
export function blobFor(git: Git, stored: ByteSource, path: string, settings: StorageSettings): ByteSource {
  return belongsInLfs(stored, settings) ? storeLfsObject(git, stored, path) : stored;
}

/** The work file for a blob. A pointer is followed whatever the attribute says today. */
export async function checkOut(
  git: Git,
  blob: ByteSource,
  path: string,
  options: SmudgeOptions,
): Promise<FilterOutcome> {
  if (!parsePointer(blob)) return smudge(blob, options);
  const content = lfsObjectForCheckout(git, blob, path);
  return content ? smudge(bufferSource(content), options) : { output: blob };
}
