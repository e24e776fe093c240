import type { Alignment } from "../../align/merge-sequences.ts";
import { inSequence, matchInPasses } from "../../align/pairing.ts";
import { pairSimilar } from "../../align/similarity.ts";
import { mapSides, mapThree, SIDES, type Three } from "../../align/three.ts";
import { cached, groupBy } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Meaning } from "../common/meaning.ts";

/** Shorter texts recur by chance, so meeting one elsewhere does not prove a move. */
const SHORTEST_MOVE = 8;

interface Item {
  readonly name: string;
  readonly key: string;
  text(): string;
}

/** Aligns the children of one element: equal ones first, then those that were edited. */
export function alignElements(
  items: Three<readonly XmlElement[]>,
  meanings: Three<Meaning>,
): Alignment<XmlElement> {
  const texts = new Map<XmlElement, string>();
  const described = mapThree(items, (list, version) =>
    list.map((element) => ({
      name: meanings[version].vocabulary.paragraphs.has(element.name) ? "paragraph" : element.name,
      key: meanings[version].keyOf(element),
      text: () => cached(texts, element, () => meanings[version].textOf(element)),
    })),
  );
  const passes = [
    inSequence<Item>(({ name, key }) => key || name),
    inSequence<Item>((item) => `${item.name} ${item.text()}`),
    bySimilarText,
    byName,
  ];
  const matches = mapSides((side) => matchInPasses(described.base, described[side], passes));

  // One side may have moved what the other deleted or moved elsewhere. It is then gone from its old place on both.
  const gone = described.base.filter(
    (_, index) => matches.ours[index] === -1 && matches.theirs[index] === -1,
  );
  const goneMarks = new Set(
    gone.map((item) => (item.text().length >= SHORTEST_MOVE ? item.text() : undefined)),
  );
  const doubtful = (gone.length ? SIDES : []).flatMap((side) => {
    const matched = new Set(matches[side]);
    return items[side].filter(
      (_, index) => !matched.has(index) && goneMarks.has(described[side][index]?.text() ?? ""),
    );
  });
  return {
    items,
    keys: mapThree(described, (list) => list.map(({ key }) => key)),
    matches,
    doubtful: new Set(doubtful),
  };
}

function bySimilarText(before: readonly Item[], after: readonly Item[]): Int32Array {
  const textsOf = (items: readonly Item[]): string[] => items.map((item) => item.text());
  return pairSimilar(textsOf(before), textsOf(after)).map((match, index) =>
    after[match]?.name === before[index]?.name ? match : -1,
  );
}

/** What is left was rewritten in place, if there are as many of its kind as before. */
function byName(before: readonly Item[], after: readonly Item[]): Int32Array {
  const placesByName = (items: readonly Item[]): Map<string | undefined, number[]> =>
    groupBy(items.keys(), (index) => items[index]?.name);
  const afterPlaces = placesByName(after);
  const matches = new Int32Array(before.length).fill(-1);
  for (const [name, places] of placesByName(before)) {
    const partners = afterPlaces.get(name) ?? [];
    if (partners.length !== places.length) continue;
    places.forEach((place, index) => {
      matches[place] = partners[index] ?? -1;
    });
  }
  return matches;
}
