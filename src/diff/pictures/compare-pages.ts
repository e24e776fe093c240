// Pairs the pages of two versions, and finds what to mark on those that differ.
import { byKey, inSequence, interleave, Pairing } from "../../align/pairing.ts";
import { hunksOf, keepInOrder, matchSequences } from "../../align/sequence.ts";
import { pairSimilar } from "../../align/similarity.ts";
import { digestOf } from "../../support/digest.ts";
import { changedAreas, gathered, WHOLE_PAGE } from "./changed-areas.ts";
import type { Box, Page, TextLine } from "./pages.ts";

/** The share of a page, at its top and at its bottom, where page numbers are looked for. */
const MARGIN = 0.15;
/** As a share of the page. A line that lies further from its old place has moved. */
const LEAST_SHIFT = 0.002;

export interface MarkedPage {
  readonly page: Page;
  readonly marks: readonly Box[];
}

export interface PageChanges {
  readonly changed: readonly {
    readonly before?: MarkedPage | undefined;
    readonly after?: MarkedPage | undefined;
  }[];
  /** How many pages have no new text, but had theirs pushed along by an earlier change. */
  readonly flowed: number;
}

/** `flows` says that text runs on from page to page, as it does not on slides. */
export function comparePages(before: readonly Page[], after: readonly Page[], flows: boolean): PageChanges {
  const pairs = pairPages(before, after);
  const numbers = new Set(
    pairs.flatMap(([old, page]) =>
      old && page ? renumberedLines(old, page, after.length - before.length) : [],
    ),
  );
  const partners = flows ? pairLines(before, after) : new Map<TextLine, TextLine>();
  const changed: PageChanges["changed"][number][] = [];
  let [flowed, wasFlowing] = [0, false];

  for (const [old, page] of pairs) {
    const lines = [old, page].flatMap((side) => side?.lines ?? []);
    const ignored = lines.filter((line) => numbers.has(line));
    const areas = old && page ? changedAreas(old.raster(), page.raster(), ignored) : [WHOLE_PAGE];
    const isEdited = (line: TextLine): boolean => !partners.has(line) && !numbers.has(line);
    const hasMoved = (line: TextLine): boolean =>
      !isInMargin(line) && Math.abs((partners.get(line) ?? line).top - line.top) > LEAST_SHIFT;
    // Where text has moved, nearly all pixels differ, so the edited lines say more.
    const isFlowing = areas.length > 0 && lines.some(hasMoved);
    const marksLines = isFlowing && lines.some(isEdited);
    const marked = (side: Page | undefined): MarkedPage | undefined =>
      side && { page: side, marks: marksLines ? gathered(side.lines.filter(isEdited)) : areas };
    // The page where text starts to move holds the cause, which may be a picture or a space.
    if (isFlowing && wasFlowing && !marksLines) flowed++;
    else if (areas.length > 0) changed.push({ before: marked(old), after: marked(page) });
    wasFlowing = isFlowing;
  }
  return { changed, flowed };
}

const isInMargin = ({ top, bottom }: Box): boolean => bottom < MARGIN || top > 1 - MARGIN;
const withoutNumbers = (text: string): string => text.replace(/\d+/g, "#");

/** In the new order, with deleted pages in their old places. */
function pairPages(before: readonly Page[], after: readonly Page[]): [Page | undefined, Page | undefined][] {
  const [olds, news] = [before.map(fingerprintOf), after.map(fingerprintOf)];
  const textsOf = (pages: readonly Fingerprint[]): string[] => pages.map(({ text }) => text);
  const pairing = new Pairing(olds, news);
  pairing.inGaps(inSequence(({ look }) => look));
  pairing.anywhere(byKey(({ look }) => look));
  pairing.anywhere((left, right) => pairSimilar(textsOf(left), textsOf(right)));
  const { matches } = pairing;
  const taken = new Set(matches);
  // A page that was rewritten is paired by its place.
  for (const { beforeStart, beforeEnd, afterStart, afterEnd } of hunksOf(
    keepInOrder(matches),
    after.length,
  )) {
    let to = afterStart;
    for (let from = beforeStart; from < beforeEnd; from++) {
      while (taken.has(to)) to++;
      if (matches[from] === -1 && to < afterEnd) matches[from] = to++;
    }
  }
  const origins = new Map(Array.from(matches, (to, from) => [to, before[from]]));
  return interleave(keepInOrder(matches), after.length)
    .filter(([from, to]) => to >= 0 || matches[from] === -1)
    .map(([from, to]) => (to >= 0 ? [origins.get(to), after[to]] : [before[from], undefined]));
}

interface Fingerprint {
  readonly text: string;
  /** Equal for pages that look the same, apart from their numbers. */
  readonly look: string;
}

function fingerprintOf(page: Page): Fingerprint {
  const text = page.lines
    .map((line) => (isInMargin(line) ? withoutNumbers(line.text) : line.text))
    .join("\n");
  const { pixels } = page.raster();
  const margin = Math.floor(pixels.length * MARGIN);
  return { text, look: text + digestOf(pixels.subarray(margin, -margin)) };
}

/** The lines of both pages that differ only as the page's number or the count of pages does. */
function renumberedLines(before: Page, after: Page, growth: number): TextLine[] {
  const steps = [0, after.number - before.number, growth];
  const numbersIn = ({ text }: TextLine): number[] => (text.match(/\d+/g) ?? []).map(Number);
  return before.lines.filter(isInMargin).flatMap((old) => {
    const olds = numbersIn(old);
    const line = after.lines.find(
      (candidate) =>
        Math.abs(candidate.top - old.top) <= LEAST_SHIFT &&
        candidate.text !== old.text &&
        withoutNumbers(candidate.text) === withoutNumbers(old.text) &&
        numbersIn(candidate).every((number, index) => steps.includes(number - (olds[index] ?? 0))),
    );
    return line ? [old, line] : [];
  });
}

/** For each line that both versions have, on whatever page, the same line of the other version. */
function pairLines(before: readonly Page[], after: readonly Page[]): Map<TextLine, TextLine> {
  const [olds, news] = [before.flatMap(({ lines }) => lines), after.flatMap(({ lines }) => lines)];
  const partners = new Map<TextLine, TextLine>();
  const textsOf = (lines: readonly TextLine[]): string[] => lines.map(({ text }) => text);
  matchSequences(textsOf(olds), textsOf(news)).forEach((to, from) => {
    const [old, line] = [olds[from], news[to]];
    if (old && line) partners.set(old, line).set(line, old);
  });
  // Headers and footers stay where they are while the text passes them, so they are out of sequence.
  for (const [own, others] of [
    [olds, news],
    [news, olds],
  ] as const) {
    const keyOf = (line: TextLine): string => `${line.top.toFixed(3)} ${withoutNumbers(line.text)}`;
    const fixed = new Map(others.filter(isInMargin).map((line) => [keyOf(line), line]));
    for (const line of own) {
      const partner = partners.get(line) ?? fixed.get(keyOf(line));
      if (partner) partners.set(line, partner);
    }
  }
  return partners;
}
