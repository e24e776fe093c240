import type { Conflict } from "../align/conflicts.ts";

/** What a merge has to tell, besides the document that it made. */
export interface Verdict {
  readonly conflicts: readonly Conflict[];
  /** What the user should know besides, even of a clean merge. */
  readonly notices?: readonly string[];
  /** Why nothing was merged. The result is then ours, and the whole document is the one conflict. */
  readonly refusal?: string;
}

export function refused(reason: string): Verdict {
  const place = `the whole document (${reason})`;
  return {
    refusal: reason,
    conflicts: [{ number: 1, key: place, place, ours: "(kept)", theirs: "(not merged)", isMarked: false }],
  };
}
