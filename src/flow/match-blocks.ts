// Which block of one version is which of another: the first step of both a diff and a merge of flowing text.
import { byKey, inSequence, type Matcher, matchInPasses, Pairing } from "../align/pairing.ts";
import { hunksOf, keepInOrder } from "../align/sequence.ts";
import { pairSimilar, similarity } from "../align/similarity.ts";
import { groupBy } from "../support/collections.ts";

/** Shorter texts are alike by chance, so meeting a similar one elsewhere does not prove a move. */
const SHORTEST_EDITED_MOVE = 12;
const LEAST_SIMILARITY_OF_MOVE = 0.6;

export interface Item {
  /** Only items of one kind can be versions of each other. */
  readonly kind: string;
  /** Equal for items that mean the same. */
  readonly key: string;
  text(): string;
}

export const PARAGRAPH = "paragraph";

const hasText = (item: Item | undefined): boolean => Boolean(item?.text().trim());
const keyOf = ({ kind, key }: Item): string => key || kind;
const wordingOf = (item: Item): string => `${item.kind} ${item.text()}`;
const IN_ORDER: readonly Matcher<Item>[] = [inSequence(keyOf), inSequence(wordingOf), bySimilarText, byKind];

/** For each item of `before`, the index of its version in `after`, or -1. The matches keep their order. */
export function matchInOrder(before: readonly Item[], after: readonly Item[]): Int32Array {
  const pairing = new Pairing(before, after);
  // Blank paragraphs come late: they are all alike, and would part a paragraph from its new version.
  for (const pass of IN_ORDER.slice(0, -1))
    pairing.inGaps(pass, (item) => item.kind !== PARAGRAPH || hasText(item));
  for (const pass of IN_ORDER) pairing.inGaps(pass);
  return pairing.matches;
}

/** The same for a row's cells. Blank ones are all alike, so cells keep their places unless a text has left its own. */
export function matchCells(before: readonly Item[], after: readonly Item[]): Int32Array {
  const texts = new Set(after.map((cell) => cell.text()));
  const stays = (cell: Item, index: number): boolean =>
    cell.kind === after[index]?.kind &&
    (cell.text() === after[index].text() || cell.text() === "" || !texts.has(cell.text()));
  const areInPlace = before.length === after.length && before.every(stays);
  return areInPlace ? Int32Array.from(before.keys()) : matchInOrder(before, after);
}

/** Like `matchInOrder`, but the matches cross where something was moved. */
export function matchWithMoves(before: readonly Item[], after: readonly Item[]): Int32Array {
  const moves = findMoves(before, after);
  if (moves.size === 0) return matchInOrder(before, after);
  const arrived = new Set(moves.values());
  const left = [...before.keys()].filter((index) => !moves.has(index));
  const right = [...after.keys()].filter((index) => !arrived.has(index));
  const matches = Int32Array.from(before, (_, index) => moves.get(index) ?? -1);
  matchAmong(left, right, before, after, matchInOrder, matches);
  return matches;
}

/** By index in `before`. Moved passages are found by the blocks that have words of their own, and then filled in. */
function findMoves(before: readonly Item[], after: readonly Item[]): Map<number, number> {
  const matches = matchInPasses(before, after, [inSequence(keyOf)]);
  if (hunksOf(matches, after.length).length < 2) return new Map();
  // Empty paragraphs match anywhere, and would hold a moved passage in place.
  matches.forEach((_, index) => {
    if (!hasText(before[index])) matches[index] = -1;
  });
  const round = (matcher: Matcher<Item>): void => {
    const taken = new Set(matches);
    const left = [...before.keys()].filter((index) => matches[index] === -1 && hasText(before[index]));
    const right = [...after.keys()].filter((index) => !taken.has(index) && hasText(after[index]));
    matchAmong(left, right, before, after, matcher, matches);
  };
  const [oldTexts, newTexts] = [before, after].map((items) => groupBy(items, wordingOf));
  const isSole = (item: Item): boolean =>
    oldTexts?.get(wordingOf(item))?.length === 1 && newTexts?.get(wordingOf(item))?.length === 1;
  round((left, right) =>
    byKey(wordingOf)(left, right).map((match, index) => (isSole(left[index] as Item) ? match : -1)),
  );
  const certain = matches.slice();
  round(byCloseText);

  // An edited block that has a likely version in its old place stays there.
  const inOrder = keepInOrder(matches);
  const inPlace = matchInPasses(before, after, IN_ORDER.slice(0, -1));
  const claimed = new Set(certain);
  const origins = new Map(Array.from(inPlace, (match, index) => [match, index]));
  const hasVersionInPlace = (index: number, match: number): boolean =>
    (inPlace[index] !== -1 && !claimed.has(inPlace[index] ?? -1) && inPlace[index] !== match) ||
    (origins.has(match) && origins.get(match) !== index && certain[origins.get(match) ?? 0] === -1);
  const moves = new Map<number, number>();
  matches.forEach((match, index) => {
    if (match < 0 || inOrder[index] !== -1) return;
    if (certain[index] === match || !hasVersionInPlace(index, match)) moves.set(index, match);
  });
  const anchors = matches.map((match, index) => (inOrder[index] !== -1 || moves.has(index) ? match : -1));
  return withPassages(moves, anchors, before, after);
}

/** Adds what lies between two moved blocks or right behind one, and is equal on both sides or was edited. */
function withPassages(
  moves: Map<number, number>,
  anchors: Int32Array,
  before: readonly Item[],
  after: readonly Item[],
): Map<number, number> {
  const taken = new Set(anchors);
  const freeAfter = (start: number, isFree: (index: number) => boolean): number[] => {
    const run: number[] = [];
    for (let index = start + 1; isFree(index); index++) run.push(index);
    return run;
  };
  for (const [from, to] of [...moves]) {
    const left = freeAfter(from, (index) => anchors[index] === -1);
    const right = freeAfter(to, (index) => index < after.length && !taken.has(index));
    const isInside = moves.get(from + left.length + 1) === to + right.length + 1;
    const passes = isInside ? IN_ORDER : [bySameStart, bySimilarText];
    matchAmong(left, right, before, after, (olds, news) => matchInPasses(olds, news, passes), anchors);
    for (const index of left.filter((one) => anchors[one] !== -1)) moves.set(index, anchors[index] ?? -1);
  }
  return moves;
}

/** Runs a matcher on the items with these indexes, and enters its pairs in `matches`. */
function matchAmong(
  left: readonly number[],
  right: readonly number[],
  before: readonly Item[],
  after: readonly Item[],
  matcher: Matcher<Item>,
  matches: Int32Array,
): void {
  if (left.length === 0 || right.length === 0) return;
  const found = matcher(
    left.map((index) => before[index] as Item),
    right.map((index) => after[index] as Item),
  );
  left.forEach((index, place) => {
    matches[index] = right[found[place] ?? -1] ?? -1;
  });
}

function bySameStart(before: readonly Item[], after: readonly Item[]): Int32Array {
  const end = before.findIndex(({ key }, index) => key !== after[index]?.key);
  return Int32Array.from(before, (_, index) => (end < 0 || index < end ? index : -1));
}

function bySimilarText(before: readonly Item[], after: readonly Item[]): Int32Array {
  const textsOf = (items: readonly Item[]): string[] => items.map((item) => item.text());
  return pairSimilar(textsOf(before), textsOf(after)).map((match, index) =>
    after[match]?.kind === before[index]?.kind ? match : -1,
  );
}

function byCloseText(before: readonly Item[], after: readonly Item[]): Int32Array {
  return bySimilarText(before, after).map((match, index) => {
    const [old, text] = [before[index]?.text() ?? "", after[match]?.text() ?? ""];
    return old.length >= SHORTEST_EDITED_MOVE && similarity(old, text) >= LEAST_SIMILARITY_OF_MOVE
      ? match
      : -1;
  });
}

/** What is left was rewritten in place, if there are as many of its kind as before. */
function byKind(before: readonly Item[], after: readonly Item[]): Int32Array {
  const placesByKind = (items: readonly Item[]): Map<string | undefined, number[]> =>
    groupBy(items.keys(), (index) => items[index]?.kind);
  const afterPlaces = placesByKind(after);
  const matches = new Int32Array(before.length).fill(-1);
  for (const [kind, places] of placesByKind(before)) {
    const partners = afterPlaces.get(kind) ?? [];
    if (partners.length !== places.length) continue;
    places.forEach((place, index) => {
      matches[place] = partners[index] ?? -1;
    });
  }
  return matches;
}
