import type { Word } from "./changes.ts";
import { diffSequences } from "./sequence.ts";

/** Scripts that put no spaces between words, so that each character stands alone. */
const UNSPACED = ["Han", "Hiragana", "Katakana", "Thai", "Lao", "Khmer", "Myanmar"]
  .map((script) => `\\p{sc=${script}}`)
  .join("");
const WORD = `(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}_]|(?<=\\d)[.,](?=\\d)|(?<=\\p{L})['’](?=\\p{L})){1,200}`;
const PIECE = new RegExp(`${WORD}|\\s+|\\*+|.(?:\\p{M}|\\p{Emoji_Modifier}|\\u200d.){0,20}`, "gsu");

const JOINT = /^(\s*|[./-])$/;

/** Words, runs of spaces and single signs. Joined, they spell the text. */
export function splitWords(text: string): string[] {
  return text.match(PIECE) ?? [];
}

/** Stretches that were kept, removed and added. Changes with only a space or a dot between them read as one. */
export function diffWords(before: string, after: string): Word[] {
  const [left, right] = [splitWords(before), splitWords(after)];
  const words: Word[] = [];
  let [removed, added, position] = ["", "", 0];
  const keep = (text: string): void => {
    words.push({ status: "removed", text: removed }, { status: "added", text: added });
    words.push({ status: "same", text });
    [removed, added] = ["", ""];
  };
  for (const hunk of diffSequences(left, right)) {
    const between = left.slice(position, hunk.beforeStart).join("");
    if (position > 0 && JOINT.test(between)) [removed, added] = [removed + between, added + between];
    else keep(between);
    removed += left.slice(hunk.beforeStart, hunk.beforeEnd).join("");
    added += right.slice(hunk.afterStart, hunk.afterEnd).join("");
    position = hunk.beforeEnd;
  }
  keep(left.slice(position).join(""));
  return words.filter(({ text }) => text !== "");
}
