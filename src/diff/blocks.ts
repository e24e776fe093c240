import { compareBlocks, plainText } from "../flow/changes.ts";
import type { Block } from "../flow/outline.ts";
import { lineOf } from "../formats/outline-text.ts";
import type { BlockDiff, Word } from "./changes.ts";
import { describeFormatting } from "./formatting.ts";
import { diffWords } from "./words.ts";

/** Equal for blocks between which there is no difference. */
export function blockKey(block: Block): string {
  return block.key ?? `${block.digest} ${lineOf(block)}`;
}

export function diffBlocks(before: readonly Block[], after: readonly Block[]): BlockDiff[] {
  const editsOf = (old: Block, block: Block): { words: Word[]; formatting: string | undefined } => ({
    words: diffWords(plainText(old), plainText(block)),
    formatting: describeFormatting(old, block),
  });
  return compareBlocks(before, after, blockKey).map((change): BlockDiff => {
    if (change.status === "changed") return { ...change, ...editsOf(change.before, change.after) };
    return change.status === "added" && change.origin
      ? { ...change, ...editsOf(change.origin, change.after) }
      : change;
  });
}
