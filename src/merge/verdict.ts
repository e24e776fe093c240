import type { Conflict } from "../formats/merge/conflicts.ts";

export interface Verdict {
  readonly conflicts: readonly Conflict[];
  /** Why nothing was merged. The result is then ours, and the whole document is the one conflict. */
  readonly refusal?: string;
}

export function refused(reason: string): Verdict {
  const place = `the whole document (${reason})`;
  return { refusal: reason, conflicts: [{ place, ours: "(kept)", theirs: "(not merged)", isMarked: false }] };
}
