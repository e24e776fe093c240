import { crc32 } from "node:zlib";
import { mapThree, otherSide, SIDES, type Three } from "../align/three.ts";
import { wordsIn } from "../align/words.ts";
import type { Block } from "../flow/outline.ts";
import type { Package } from "../flow/package.ts";
import type { Merger, Reader } from "../formats/format.ts";

/** For each word, a checksum of the lines that it is in. */
type WordPlaces = ReadonlyMap<string, number>;

/**
 * A second opinion on a clean merge, from the text alone: a word that is new on a side must be there, and a word that
 * a side removed throughout must not, if the other side left its lines alone.
 * A picture counts as a word, by its digest. Returns the first breach.
 */
export function lostEdit(
  merged: Package,
  packs: Three<Package>,
  reader: Reader,
  { typedOnly }: Merger,
): string | undefined {
  const breach = firstBreach(merged, packs, reader);
  // Taking out what nobody typed costs a second reading, which most merges do not need.
  return breach && typedOnly ? firstBreach(typedOnly(merged), mapThree(packs, typedOnly), reader) : breach;
}

function firstBreach(merged: Package, packs: Three<Package>, reader: Reader): string | undefined {
  const words = mapThree(packs, (pack) => placeWords(pack, reader));
  const result = placeWords(merged, reader);
  for (const side of SIDES) {
    const other = words[otherSide(side)];
    for (const word of words[side].keys()) {
      if (!words.base.has(word) && !result.has(word)) return `"${word}", which ${side} added, would be lost`;
    }
    for (const [word, places] of words.base) {
      if (!words[side].has(word) && other.get(word) === places && result.has(word))
        return `"${word}", which ${side} removed, would come back`;
    }
  }
  return undefined;
}

function placeWords(pack: Package, reader: Reader): WordPlaces {
  const places = new Map<string, number>();
  const sections = reader.read(pack).sections.filter(({ kind }) => kind === "body" || kind === "slide");
  for (const block of sections.flatMap(({ blocks }) => blocks)) {
    const checksum = crc32(block.text);
    for (const word of wordsIn(typedText(block))) places.set(word, (places.get(word) ?? 0) + checksum);
  }
  return places;
}

/** Without the targets of links within the document, which a merge may rename. */
function typedText({ text }: Block): string {
  return text.replace(/\]\(#[^)]*\)/g, "]");
}
