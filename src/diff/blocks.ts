import { compareBlocks, plainText } from "../flow/changes.ts";
import type { Block, Run } from "../flow/outline.ts";
import { lineOf } from "../formats/outline-text.ts";
import type { BlockDiff, Word } from "./changes.ts";
import { CELLS_RESIZED, compareFormatting, describeFormatting, type Reformatting } from "./formatting.ts";
import { diffWords } from "./words.ts";

/** Equal for blocks between which there is no difference. */
export function blockKey(block: Block): string {
  return block.key ?? `${block.digest} ${lineOf(block)}`;
}

export function diffBlocks(before: readonly Block[], after: readonly Block[]): BlockDiff[] {
  return compareBlocks(before, after, blockKey).map((change): BlockDiff => {
    if (change.status === "added" && change.origin) {
      const { origin, after } = change;
      return { ...change, ...editsOf(origin, after, compareFormatting(origin, after)) };
    }
    if (change.status !== "changed") return change;
    const { before: old, after: block } = change;
    const formatting = compareFormatting(old, block);
    const keptFormatting = !change.event && formatting.named.length === 0 && !formatting.hasMore;
    if (keptFormatting && lineOf(old) === lineOf(block)) return { status: "same", before: old, after: block };
    const isResized =
      !formatting.hasMore && formatting.named.join() === CELLS_RESIZED && old.text === block.text;
    const refresh = keptFormatting ? refreshOf(old, block) : undefined;
    const derived = isResized ? CELLS_RESIZED : refresh;
    return {
      ...change,
      ...(derived && { before: { ...old, derived }, after: { ...block, derived } }),
      ...editsOf(old, block, formatting),
    };
  });
}

function editsOf(
  old: Block,
  block: Block,
  formatting: Reformatting,
): { words: Word[]; formatting: string | undefined } {
  return {
    words: diffWords(plainText(old), plainText(block)),
    formatting: describeFormatting(old, block, formatting),
  };
}

/** The words for the change, if only results differ that the application works out. */
function refreshOf(old: Block, block: Block): string | undefined {
  const typed = (version: Block): string =>
    runsOf(version)
      .map(({ text, marks }) => (marks.derived ? "\0" : text))
      .join("");
  const derived = runsOf(block).find(({ marks }) => marks.derived)?.marks.derived;
  return derived && typed(old) === typed(block) ? (block.derived ?? derived) : undefined;
}

function runsOf({ runs, cells, text }: Block): readonly Run[] {
  const plain = (words: string): Run => ({ text: words, marks: {}, properties: {} });
  if (!cells) return runs ?? [plain(text)];
  return cells.flatMap(({ blocks = [] }) => blocks.flatMap((block) => [...runsOf(block), plain("\n")]));
}
