import { inSequence, interleave, type Matcher, Pairing } from "../align/pairing.ts";
import { pairSimilar } from "../align/similarity.ts";
import type { Block } from "../flow/outline.ts";
import { lineOf } from "../formats/outline-text.ts";
import { groupBy } from "../support/collections.ts";
import type { BlockDiff } from "./changes.ts";
import { diffWords } from "./words.ts";

/** Equal for blocks that the text view prints alike. */
export function blockKey(block: Block): string {
  return `${block.digest} ${lineOf(block)}`;
}

export function diffBlocks(before: readonly Block[], after: readonly Block[]): BlockDiff[] {
  const pairing = new Pairing(before, after);
  // Blank lines come late: they are all alike, and would part a paragraph from its new version.
  pairing.inGaps(inSequence(blockKey), hasText);
  pairing.inGaps(inSequence(lineOf), hasText);
  const moves = findMoves(...pairing.leftovers());
  const isEditable = (block: Block): boolean => block.kind !== "part" && !moves.has(block);
  pairing.inGaps(bySimilarText, (block) => isEditable(block) && block.kind !== "image");
  pairing.inGaps(inSequence(blockKey), (block) => !moves.has(block));
  pairing.inGaps(inSequence(kindOf), (block) => isEditable(block) && block.kind === "image");
  pairing.inGaps(inSequence(lineOf), isEditable);
  pairing.inGaps(loneOfOneKind, isEditable);

  return interleave(pairing.matches, after.length).flatMap(([from, to]): BlockDiff[] => {
    const [old, current] = [before[from], after[to]];
    if (old && current) return [compare(old, current)];
    if (old) return [{ status: "removed", before: old, move: moves.get(old) }];
    return current ? [{ status: "added", after: current, move: moves.get(current) }] : [];
  });
}

function compare(before: Block, after: Block): BlockDiff {
  if (blockKey(before) === blockKey(after)) return { status: "same", before, after };
  return { status: "changed", before, after, words: diffWords(before.text, after.text) };
}

/** Numbers the blocks that left one place and came to another. One that did so twice is too common to tell. */
function findMoves(removed: readonly Block[], added: readonly Block[]): Map<Block, number> {
  const arrivals = groupBy(added, blockKey);
  const moves = new Map<Block, number>();
  for (const [key, departed] of groupBy(removed.filter(hasText), blockKey)) {
    const arrived = arrivals.get(key) ?? [];
    if (departed.length !== 1 || arrived.length !== 1) continue;
    const number = moves.size / 2 + 1;
    for (const block of [...departed, ...arrived]) moves.set(block, number);
  }
  return moves;
}

const hasText = ({ text }: Block): boolean => text.trim() !== "";
const textOf = ({ text }: Block): string => text;
const kindOf = ({ kind }: Block): string => (kind === "item" || kind === "heading" ? "paragraph" : kind);

const bySimilarText: Matcher<Block> = (before, after) => pairSimilar(before.map(textOf), after.map(textOf));

/** One block in the place of one other is its new version, however little they share. */
const loneOfOneKind: Matcher<Block> = (before, after) =>
  inSequence(kindOf)(before, before.length === 1 && after.length === 1 ? after : []);
