import { cached, partitionPoint } from "../support/collections.ts";
import { wordsIn } from "./words.ts";

/** Texts that share less than this are not versions of each other. */
export const LEAST_SIMILARITY = 0.4;
/** Each text is compared with about this many others, which keeps the cost linear. */
const CANDIDATES = 12;
/** In characters. The start of a longer text says enough about it. */
const LONGEST_SAMPLE = 1_000_000;

/** A text's distinct words and their total length: a long word says more than a short one. */
interface Terms {
  readonly words: ReadonlySet<string>;
  readonly length: number;
}

/** The share of their words that two texts have in common, from 0 to 1. */
export function similarity(before: string, after: string): number {
  return before === after ? 1 : overlap(termsOf(before), termsOf(after));
}

/** For each text of `before`, the index of the most similar one in `after`, or -1. Pairs may cross. */
export function pairSimilar(before: readonly string[], after: readonly string[]): Int32Array {
  const matches = new Int32Array(before.length).fill(-1);
  if (before.length === 0 || after.length === 0) return matches;
  const afterTerms = after.map(termsOf);
  const holders = new Map<string, number[]>();
  afterTerms.forEach((terms, place) => {
    for (const term of terms.words) cached(holders, term, () => []).push(place);
  });

  const pairs = before.flatMap((text, from) => {
    const terms = termsOf(text);
    return [...candidatesFor(terms, from, holders)]
      .map((to) => ({ from, to, score: overlap(terms, afterTerms[to] ?? termsOf("")) }))
      .filter(({ score }) => score >= LEAST_SIMILARITY);
  });
  pairs.sort((a, b) => b.score - a.score || Math.abs(a.to - a.from) - Math.abs(b.to - b.from));

  const taken = new Set<number>();
  for (const { from, to } of pairs) {
    if (matches[from] !== -1 || taken.has(to)) continue;
    matches[from] = to;
    taken.add(to);
  }
  return matches;
}

function termsOf(text: string): Terms {
  const words = new Set(wordsIn(text.slice(0, LONGEST_SAMPLE).toLowerCase()));
  return { words, length: [...words].join("").length };
}

function overlap(left: Terms, right: Terms): number {
  if (left.words.size > right.words.size) return overlap(right, left);
  let shared = 0;
  for (const word of left.words) if (right.words.has(word)) shared += word.length;
  return shared && (2 * shared) / (left.length + right.length);
}

/** The texts that share the rarest words. Of the many that hold a common word, those nearest to `place`. */
function candidatesFor(terms: Terms, place: number, holders: ReadonlyMap<string, number[]>): Set<number> {
  const lists = [...terms.words].map((term) => holders.get(term) ?? []).sort((a, b) => a.length - b.length);
  const candidates = new Set<number>();
  for (const list of lists) {
    if (candidates.size >= CANDIDATES) break;
    const nearest = partitionPoint(list.length, (at) => (list[at] ?? 0) < place);
    const start = Math.max(0, Math.min(nearest - CANDIDATES / 2, list.length - CANDIDATES));
    for (const candidate of list.slice(start, start + CANDIDATES)) candidates.add(candidate);
  }
  return candidates;
}
