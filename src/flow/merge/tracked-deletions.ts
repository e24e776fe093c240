import { otherSide, SIDES, type Three } from "../../align/three.ts";
import type { Piece } from "../meaning.ts";
import type { Vocabulary } from "../vocabulary.ts";
import type { Token } from "./tokens.ts";

/** Whether a piece is still in the file, but marked as deleted. */
export function isDeleted({ wrappers }: Piece, { deletions }: Vocabulary): boolean {
  return wrappers.some(({ name }) => deletions.has(name));
}

/** Whether anything is left to see once the tracked changes are accepted. */
export function hasLiveText(tokens: readonly Token[], vocabulary: Vocabulary): boolean {
  return tokens.some((token) => isLive(token, vocabulary));
}

/** Whether one side marked all of a paragraph as deleted, while the other wrote in it. */
export function isEditedInDeletion(tokens: Three<readonly Token[]>, vocabulary: Vocabulary): boolean {
  const textOf = (list: readonly Token[]): string[] =>
    list.filter((token) => isLive(token, vocabulary)).map(({ content }) => content);
  return SIDES.some((side) => {
    const isMarked = tokens[side].some(({ pieces }) => pieces.some((piece) => isDeleted(piece, vocabulary)));
    if (!isMarked || hasLiveText(tokens[side], vocabulary)) return false;
    const [before, after] = [textOf(tokens.base), textOf(tokens[otherSide(side)])];
    return before.length > 0 && after.length > 0 && before.join("") !== after.join("");
  });
}

function isLive({ pieces, object }: Token, vocabulary: Vocabulary): boolean {
  return !vocabulary.anchors.has(object?.name ?? "") && pieces.some((piece) => !isDeleted(piece, vocabulary));
}
