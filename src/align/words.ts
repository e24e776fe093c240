/** Scripts that put no spaces between words, so that each character stands alone. */
const UNSPACED = ["Han", "Hiragana", "Katakana", "Thai", "Lao", "Khmer", "Myanmar"]
  .map((script) => `\\p{sc=${script}}`)
  .join("");
const WORD = `(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}_]|(?<=\\d)[.,](?=\\d)|(?<=\\p{L})['’](?=\\p{L})){1,200}`;
const PIECE = new RegExp(`${WORD}|\\s+|\\*+|.(?:\\p{M}|\\p{Emoji_Modifier}|\\u200d.){0,20}`, "gsu");

/** Words, runs of spaces and single signs. Joined, they spell the text. */
export function splitWords(text: string): string[] {
  return text.match(PIECE) ?? [];
}

/** Only the words and numbers. */
export function wordsIn(text: string): string[] {
  return splitWords(text).filter((piece) => /[\p{L}\p{N}]/u.test(piece));
}
