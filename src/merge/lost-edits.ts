import { mapThree, SIDES, type Three } from "../align/three.ts";
import { splitWords } from "../align/words.ts";
import type { Package } from "../formats/common/package.ts";
import type { Reader } from "../formats/format.ts";
import type { Block } from "../formats/outline.ts";

type WordCounts = ReadonlyMap<string, number>;

const HAS_LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;
const LEADING_NUMBER = /^(\S{1,20}[.)]|[\d.]+) /;

/**
 * A second opinion on a clean merge, from the text alone: a word that is new on a side must be there, and a word that
 * a side removed throughout must not. A picture counts as a word, by its digest. Returns the first breach.
 */
export function lostEdit(merged: Package, packs: Three<Package>, reader: Reader): string | undefined {
  const words = mapThree(packs, (pack) => countWords(pack, reader));
  const result = countWords(merged, reader);
  for (const side of SIDES) {
    const other = words[side === "ours" ? "theirs" : "ours"];
    for (const word of words[side].keys()) {
      if (!words.base.has(word) && !result.has(word)) return `"${word}", which ${side} added, would be lost`;
    }
    for (const [word, count] of words.base) {
      if (!words[side].has(word) && other.get(word) === count && result.has(word))
        return `"${word}", which ${side} removed, would come back`;
    }
  }
  return undefined;
}

function countWords(pack: Package, reader: Reader): WordCounts {
  const counts = new Map<string, number>();
  const sections = reader.read(pack).sections.filter(({ kind }) => kind === "body" || kind === "slide");
  for (const block of sections.flatMap(({ blocks }) => blocks)) {
    for (const word of splitWords(typedText(block)))
      if (HAS_LETTER_OR_DIGIT.test(word)) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return counts;
}

/** Without an item's number, which the other side's edits shift. */
function typedText({ kind, text }: Block): string {
  return kind === "item" || kind === "heading" ? text.replace(LEADING_NUMBER, "") : text;
}
