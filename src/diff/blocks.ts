import { compareBlocks } from "../flow/changes.ts";
import type { Block } from "../flow/outline.ts";
import { lineOf } from "../formats/outline-text.ts";
import type { BlockDiff } from "./changes.ts";
import { diffWords } from "./words.ts";

/** Equal for blocks that the text view prints alike. */
export function blockKey(block: Block): string {
  return `${block.digest} ${lineOf(block)}`;
}

export function diffBlocks(before: readonly Block[], after: readonly Block[]): BlockDiff[] {
  return compareBlocks(before, after, blockKey).flatMap((change): BlockDiff[] => {
    if (change.status === "changed")
      return [{ ...change, words: diffWords(change.before.text, change.after.text) }];
    if (change.status !== "added" || !change.origin) return [change];
    return [{ ...change, words: diffWords(change.origin.text, change.after.text) }];
  });
}
