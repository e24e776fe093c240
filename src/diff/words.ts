import { diffSequences } from "../align/sequence.ts";
import { splitWords } from "../align/words.ts";
import type { Word } from "./changes.ts";

const JOINT = /^(\s*|[./-])$/;
/** In characters. Comparing words takes many times the memory of their text. */
const LONGEST_TEXT = 1_000_000;

const SHAPELESS = /[^\S ]|\p{Default_Ignorable_Code_Point}/gu;
const SHAPELESS_OR_SPACE = /[\s\p{Default_Ignorable_Code_Point}]/gu;
const NAMES = new Map([
  ["\t", "tab"],
  ["\u00a0", "no-break space"],
  ["\u00ad", "soft hyphen"],
  ["\u200b", "zero-width space"],
  ["\u202f", "narrow no-break space"],
]);

/** Passages that were kept, removed and added. Changes with only a space or a dot between them read as one. */
export function diffWords(before: string, after: string): Word[] {
  const [left, right] = [tokensOf(before), tokensOf(after)];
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

/** For people to read: in a change, a character that has no shape goes by its name. */
export function withVisibleChanges(words: readonly Word[]): Word[] {
  const nameOf = (character: string): string =>
    NAMES.get(character) ?? `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  return words.map(({ status, text }, index) => {
    if (status === "same") return { status, text };
    const neighbour = words[status === "removed" ? index + 1 : index - 1];
    const other = neighbour && neighbour.status !== "same" ? neighbour.text : "";
    const isTheChange = text.replace(SHAPELESS_OR_SPACE, "") === other.replace(SHAPELESS_OR_SPACE, "");
    return { status, text: isTheChange ? text.replace(SHAPELESS, (found) => `⟨${nameOf(found)}⟩`) : text };
  });
}

function tokensOf(text: string): string[] {
  return text.length > LONGEST_TEXT ? [text] : splitWords(text);
}
