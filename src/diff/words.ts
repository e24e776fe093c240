import { diffSequences } from "../align/sequence.ts";
import { splitWords } from "../align/words.ts";
import type { Word } from "./changes.ts";

const JOINT = /^(\s*|[./-])$/;
/** In characters. Comparing words takes many times the memory of their text. */
const LONGEST_TEXT = 1_000_000;

/** Stretches that were kept, removed and added. Changes with only a space or a dot between them read as one. */
export function diffWords(before: string, after: string): Word[] {
  const [left, right] = [piecesOf(before), piecesOf(after)];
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

function piecesOf(text: string): string[] {
  return text.length > LONGEST_TEXT ? [text] : splitWords(text);
}
