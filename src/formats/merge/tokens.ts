import { splitWords } from "../../align/words.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { joinPieces, type Meaning, type Piece } from "../common/meaning.ts";

/** A word, a run of spaces, a sign or an object: what a paragraph merges by. */
export interface Token {
  /** Several, where the formatting changes within a word. */
  readonly pieces: readonly Piece[];
  readonly object?: XmlElement;
  /** The text, or the object's key. */
  readonly content: string;
  readonly format: string;
}

export function tokensOf(paragraph: XmlElement, meaning: Meaning): Token[] {
  const tokens: Token[] = [];
  let stretch: Piece[] = [];
  const flush = (): void => {
    for (const token of wordsOf(stretch)) tokens.push(token);
    stretch = [];
  };
  for (const piece of meaning.piecesOf(paragraph)) {
    const { content, format } = piece;
    if (typeof content === "string") {
      stretch.push(piece);
    } else {
      flush();
      tokens.push({ pieces: [piece], object: content, content: `\0${meaning.keyOf(content)}`, format });
    }
  }
  flush();
  return tokens;
}

function wordsOf(stretch: readonly Piece[]): Token[] {
  let [index, offset] = [0, 0];
  return splitWords(stretch.map(({ content }) => content).join("")).map((word) => {
    const pieces: Piece[] = [];
    for (let missing = word.length; missing > 0; ) {
      const piece = stretch[index] as Piece;
      const content = String(piece.content).slice(offset, offset + missing);
      pieces.push({ ...piece, content });
      missing -= content.length;
      offset += content.length;
      if (offset === String(piece.content).length) [index, offset] = [index + 1, 0];
    }
    const formats = joinPieces(pieces).map(({ format, content }, at) =>
      at ? `${format}:${content}` : format,
    );
    return { pieces, content: word, format: formats.join("\0") };
  });
}
