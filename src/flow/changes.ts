// What a person did between two versions of a text. It matches blocks just as the merge does, so whatever a diff
// names, a merge can follow.
import { interleave } from "../align/pairing.ts";
import { keepInOrder } from "../align/sequence.ts";
import { LEAST_SIMILARITY, similarity } from "../align/similarity.ts";
import { type Item, matchInOrder, matchWithMoves, PARAGRAPH } from "./match-blocks.ts";
import type { Block } from "./outline.ts";
import { findSplitsAndJoins, matchFirstParts, type SplitOrJoin } from "./splits.ts";

export type BlockChange =
  | { readonly status: "same"; readonly before: Block; readonly after: Block }
  /** Paragraphs that were split or joined stand as one block, with " ¶ " between them. */
  | {
      readonly status: "changed";
      readonly before: Block;
      readonly after: Block;
      readonly event?: "split" | "joined";
    }
  /** A moved block shows twice. The blocks of one passage have one `move` number. */
  | { readonly status: "removed"; readonly before: Block; readonly after?: undefined; readonly move?: number }
  /** `origin` is the old version of a block that was edited as well as moved. */
  | {
      readonly status: "added";
      readonly before?: undefined;
      readonly after: Block;
      readonly move?: number;
      readonly origin?: Block;
    };

/** Every block of both versions, in reading order. `keyOf` is equal for blocks between which there is no difference. */
export function compareBlocks(
  before: readonly Block[],
  after: readonly Block[],
  keyOf: (block: Block) => string,
): BlockChange[] {
  const itemOf = (block: Block): Item => ({
    kind: kindOf(block),
    key: keyOf(block),
    text: () => plainText(block),
  });
  const [olds, news] = [before.map(itemOf), after.map(itemOf)];
  const isListing = [...before, ...after].every(({ kind }) => kind === "part");
  const matches = (isListing ? matchInOrder : matchWithMoves)(olds, news);
  const spans = findSplitsAndJoins(olds, news, keepInOrder(matches));
  matchFirstParts(matches, spans);
  const regrouped = new Map(
    spans.flatMap((span) => (isWhole(span, matches) ? [[span.start, span] as const] : [])),
  );
  partStrangers(matches, olds, news, regrouped);

  const inOrder = keepInOrder(matches);
  const moves = numberMoves(matches, inOrder);
  const origins = new Map(Array.from(matches, (match, index) => [match, index]));
  let [oldEnd, newEnd] = [0, 0];
  return interleave(inOrder, after.length).flatMap(([from, to]): BlockChange[] => {
    const [old, current, span] = [before[from], after[to], to >= 0 ? regrouped.get(from) : undefined];
    if (span) {
      [oldEnd, newEnd] = [span.end, span.targetEnd];
      const event = span.targetEnd - span.target > span.end - span.start ? "split" : "joined";
      return [
        {
          status: "changed",
          event,
          before: asOne(before.slice(from, oldEnd)),
          after: asOne(after.slice(to, newEnd)),
        },
      ];
    }
    if (old && current)
      return [{ status: keyOf(old) === keyOf(current) ? "same" : "changed", before: old, after: current }];
    if (old) return from < oldEnd ? [] : [{ status: "removed", before: old, move: moves.get(from) }];
    if (!current || to < newEnd) return [];
    const [index = -1] = [origins.get(to)];
    const origin = before[index] && keyOf(before[index]) !== keyOf(current) ? before[index] : undefined;
    return [{ status: "added", after: current, move: moves.get(index), origin }];
  });
}

/** As it was typed, with none of the text view's markup. */
export function plainText({ runs, text, cells }: Block): string {
  if (cells?.[0]?.blocks)
    return `| ${cells.map(({ blocks = [] }) => blocks.map(plainText).join(" ¶ ")).join(" | ")} |`;
  return runs ? runs.map((run) => run.text).join("") : text;
}

function kindOf({ kind }: Block): string {
  return kind === "item" || kind === "heading" ? PARAGRAPH : kind;
}

/** Whether the span's blocks, old and new, have no other matches. */
function isWhole({ start, end, target, targetEnd }: SplitOrJoin, matches: Int32Array): boolean {
  const isInside = (match: number, index: number): boolean =>
    (index > start && index < end && match >= 0) || (match > target && match < targetEnd);
  return matches[start] === target && end - start !== targetEnd - target && !matches.some(isInside);
}

/** A merge pairs rewritten blocks by their place. To a reader they are one block only if they are alike, or alone. */
function partStrangers(
  matches: Int32Array,
  olds: readonly Item[],
  news: readonly Item[],
  spans: ReadonlyMap<number, SplitOrJoin>,
): void {
  const areStrangers = Array.from(matches, (match, index) => {
    const [old, current] = [olds[index], news[match]];
    if (!old || !current || old.key === current.key || old.text() === current.text() || spans.has(index))
      return false;
    return (
      old.kind === "part" ||
      (old.kind !== "image" && similarity(old.text(), current.text()) < LEAST_SIMILARITY)
    );
  });
  areStrangers.forEach((isStranger, index) => {
    if (isStranger && (olds[index]?.kind === "part" || areStrangers[index - 1] || areStrangers[index + 1]))
      matches[index] = -1;
  });
}

/** By old index. */
function numberMoves(matches: Int32Array, inOrder: Int32Array): Map<number, number> {
  const moves = new Map<number, number>();
  let number = 0;
  matches.forEach((match, index) => {
    if (match === inOrder[index]) return;
    if (!moves.has(index - 1) || matches[index - 1] !== match - 1) number++;
    moves.set(index, number);
  });
  return moves;
}

function asOne(blocks: readonly Block[]): Block {
  const mark = { text: " ¶ ", marks: {}, properties: {} };
  return {
    ...(blocks[0] as Block),
    text: blocks.map(({ text }) => text).join(mark.text),
    runs: blocks.flatMap(({ runs, text }, index) => [
      ...(index > 0 ? [mark] : []),
      ...(runs ?? [{ ...mark, text }]),
    ]),
  };
}
