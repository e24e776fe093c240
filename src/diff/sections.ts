import { byKey, inSequence, type Matcher, Pairing } from "../align/pairing.ts";
import { LEAST_SIMILARITY, pairSimilar, similarity } from "../align/similarity.ts";
import type { Section } from "../flow/outline.ts";
import { cached } from "../support/collections.ts";
import { digestOf } from "../support/digest.ts";
import { blockKey } from "./blocks.ts";

/** Enough of a section to recognise it by. */
const SAMPLE_BLOCKS = 300;
const RENAMABLE_KINDS = ["sheet", "slide", "source"] as const;

/** For each section of `before`, the index of its new version, or -1. Pairs cross where a section moved. */
export function pairSections(before: readonly Section[], after: readonly Section[]): Int32Array {
  const digests = new Map<Section, string>();
  const contentOf = (section: Section): string =>
    cached(digests, section, () => digestOf(section.blocks.map(blockKey).join("\n")));
  const wholeOf = (section: Section): string => `${contentOf(section)} ${section.digest} ${titleOf(section)}`;

  const pairing = new Pairing(before, after);
  pairing.anywhere(inSequence(wholeOf));
  pairing.anywhere(byKey(wholeOf));
  // An edited sheet stays itself, even if a copy of it is closer to what it was.
  pairing.anywhere(byNameIfSimilar);
  for (const kind of RENAMABLE_KINDS) {
    const admits = (section: Section): boolean => section.kind === kind && section.blocks.length > 0;
    pairing.anywhere(byKey(contentOf), admits);
    pairing.anywhere((left, right) => pairSimilar(left.map(sampleOf), right.map(sampleOf)), admits);
  }
  pairing.anywhere(byKey(nameOf));
  pairing.anywhere(byKey(titleOf));
  return pairing.matches;
}

const titleOf = ({ kind, title }: Section): string => `${kind} ${title}`;
const nameOf = ({ kind, name, title }: Section): string => `${kind} ${name ?? title}`;

function sampleOf({ blocks }: Section): string {
  return blocks
    .slice(0, SAMPLE_BLOCKS)
    .map(({ text }) => text)
    .join("\n");
}

/** The title must agree too, since some programs number slides afresh on saving. */
const byNameIfSimilar: Matcher<Section> = (before, after) =>
  byKey<Section>((section) => `${nameOf(section)}\n${section.title}`)(before, after).map((match, place) => {
    const [old, current] = [before[place], after[match]];
    return old && current && similarity(sampleOf(old), sampleOf(current)) >= LEAST_SIMILARITY ? match : -1;
  });
