// Paragraphs that were split or joined. Their words have to merge across the paragraphs' ends.
import { hunksOf } from "../align/sequence.ts";
import { wordsIn } from "../align/words.ts";
import { type Item, PARAGRAPH } from "./match-blocks.ts";

/** The share of a paragraph's words that must have come from its neighbour, or gone to it. */
const MOSTLY = 0.6;
/** Longer passages have most words in common by chance, however they were rewritten. */
const MOST_PARAGRAPHS = 500;

/** Paragraphs of the old version, from `start` to before `end`, and those that they became. */
export interface SplitOrJoin {
  readonly start: number;
  readonly end: number;
  readonly target: number;
  readonly targetEnd: number;
}

/** The old paragraphs whose words a side spread over more paragraphs, or fewer. The matches keep their order. */
export function findSplitsAndJoins(
  before: readonly Item[],
  after: readonly Item[],
  matches: Int32Array,
): SplitOrJoin[] {
  return hunksOf(matches, after.length).flatMap(({ beforeStart, beforeEnd, afterStart, afterEnd }) => {
    const [removed, added] = [before.slice(beforeStart, beforeEnd), after.slice(afterStart, afterEnd)];
    const spans: SplitOrJoin[] = [];
    const isPassage = ({ length }: readonly Item[]): boolean => length > 0 && length <= MOST_PARAGRAPHS;
    if (isPassage(removed) && isPassage(added) && areParagraphs([...removed, ...added])) {
      const [oldWords, newWords] = [wordsOf(removed), wordsOf(added)];
      if (isMostlyIn(oldWords, newWords) && isMostlyIn(newWords, oldWords))
        spans.push({ start: beforeStart, end: beforeEnd, target: afterStart, targetEnd: afterEnd });
    }
    for (const [index, isAbove] of [
      [beforeStart - 1, true],
      [beforeEnd, false],
    ] as const) {
      const [old, edited] = [before[index], after[matches[index] ?? -1]];
      if (!old || !edited || old.key === edited.key || !areParagraphs([old, edited])) continue;
      const [oldWords, newWords] = [wordsOf([old]), wordsOf([edited])];
      const nearestFirst = (items: readonly Item[]): readonly Item[] =>
        isAbove ? items : items.toReversed();
      const parted = countFrom(nearestFirst(added), without(oldWords, newWords));
      const joined = countFrom(nearestFirst(removed), without(newWords, oldWords));
      if (parted + joined > 0)
        spans.push(
          isAbove
            ? {
                start: index,
                end: index + 1 + joined,
                target: afterStart - 1,
                targetEnd: afterStart + parted,
              }
            : { start: index - joined, end: index + 1, target: afterEnd - parted, targetEnd: afterEnd + 1 },
        );
    }
    return spans;
  });
}

export function areParagraphs(items: readonly Item[]): boolean {
  return items.every(({ kind }) => kind === PARAGRAPH);
}

/** How many of the paragraphs, up to the last such one, are made of these words. Empty ones are passed over. */
function countFrom(items: readonly Item[], words: readonly string[]): number {
  let count = 0;
  for (const [index, item] of items.entries()) {
    const own = wordsOf([item]);
    if (item.kind !== PARAGRAPH || (own.length > 0 && !isMostlyIn(own, words))) break;
    if (own.length > 0) count = index + 1;
  }
  return count;
}

function wordsOf(items: readonly Item[]): string[] {
  return items.flatMap((item) => wordsIn(item.text().toLowerCase()));
}

function isMostlyIn(words: readonly string[], others: readonly string[]): boolean {
  return words.length > 0 && without(words, others).length <= (1 - MOSTLY) * words.length;
}

/** Each of `others` takes away one equal word. */
function without(words: readonly string[], others: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const word of others) counts.set(word, (counts.get(word) ?? 0) + 1);
  return words.filter((word) => {
    const count = counts.get(word) ?? 0;
    counts.set(word, count - 1);
    return count <= 0;
  });
}

/** Makes the first of the old paragraphs match the first of the new, so that the others go wherever that one goes. */
export function matchFirstParts(matches: Int32Array, spans: readonly SplitOrJoin[]): void {
  const taken = new Set(matches);
  for (const { start, end, target } of spans) {
    const own = matches.subarray(start, end);
    const matched = own.filter((match) => match >= 0);
    if (matched.length > 1 || (taken.has(target) && matched[0] !== target)) continue;
    own.fill(-1)[0] = target;
    taken.add(target);
  }
}
