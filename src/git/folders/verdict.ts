import type { Step } from "./ledger.ts";
import { findConflict, type Pair } from "./pairs.ts";
import { packed, type Sides, unpacked } from "./sides.ts";

/** Which side the other has to follow, whether that side was edited, added or removed. */
export type Verdict = "in-step" | "document" | "folder" | "both-changed" | "unmerged";

export async function judge(pair: Pair, sides: Sides, step: Step | undefined): Promise<Verdict> {
  const { document, folder } = sides;
  if (findConflict(pair)) return "unmerged";
  // Without a step, as in a fresh clone, a missing document is one that was never built.
  if (!document) return folder && folder.digest === step?.folder ? "document" : "folder";

  const isEdited = document.digest !== step?.document;
  if (!folder) {
    // A folder that git still tracks was only deleted from the disk.
    if (pair.entries.length > 0) return isEdited ? "both-changed" : "document";
    if (!step) return "document";
    return isEdited || !step.isCommitted ? "both-changed" : "folder";
  }
  if (folder.digest === step?.folder) return isEdited ? "document" : "in-step";

  // A reset or a stash can take unpacked edits out of the folder, and then only the document has them.
  const holdsAllEdits = step?.isCommitted;
  if (!isEdited && holdsAllEdits) return "folder";

  const { digest } = await unpacked(pair, document.content);
  if (digest === folder.digest) return "in-step";
  if (digest === step?.folder && holdsAllEdits) return "folder";
  // The folder may have been written by hand, or under other rules.
  const rebuilt = await packed(pair, folder.content);
  return digest === (await unpacked(pair, rebuilt.content)).digest ? "in-step" : "both-changed";
}
