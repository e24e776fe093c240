import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { odfParagraph, odp } from "../../scripts/samples/odf.js";
import { png } from "../../scripts/samples/png.js";
import { pptx, shape, slidePicture } from "../../scripts/samples/pptx.js";
import { merged } from "../support/merge.js";
import { readableLines, rewritten, textView } from "../support/text-view.js";

// Every word and picture of the model is unique, so each edit can be looked for in the result.
const BASE = [0, 1, 2].map((id) => ({
  id,
  title: `title${id}`,
  words: [0, 1, 2, 3].map((word) => `s${id}w${word}`),
  shapes: [
    { id: 4, text: `box${id}` },
    { id: 5, colour: id + 1 },
  ],
  notes: id ? `notes${id}` : undefined,
}));
const nextId = (items) => Math.max(3, ...items.map(({ id }) => id)) + 1;
const KINDS = {
  word: ({ slide, within, fresh }) => slide.words.splice(within % 4, 1, fresh),
  bold: ({ slide, within }) =>
    slide.words.splice(within % 4, 1, `**${slide.words[within % 4].replaceAll("*", "")}**`),
  title: ({ slide, fresh }) => Object.assign(slide, { title: fresh }),
  notes: ({ slide, fresh }) => Object.assign(slide, { notes: fresh }),
  "add shape": ({ slide, fresh }) => slide.shapes.push({ id: nextId(slide.shapes), text: fresh }),
  "add picture": ({ slide, colour }) => slide.shapes.push({ id: nextId(slide.shapes), colour }),
  "change shape": ({ slide: { shapes }, within, fresh, colour }) => {
    const old = shapes[within % shapes.length];
    if (old) Object.assign(old, old.text ? { text: fresh } : { colour });
  },
  "delete shape": ({ slide, within }) => slide.shapes.splice(within % 2, 1),
  "add slide": ({ slides, index, fresh }) =>
    slides.splice(index, 0, {
      id: nextId(slides),
      title: fresh,
      words: [..."abcd"].map((end) => fresh + end),
      shapes: [],
    }),
  "delete slide": ({ slides, index }) => slides.length > 1 && slides.splice(index, 1),
  "move slide": ({ slides, index, within }) =>
    slides.splice(within % slides.length, 0, ...slides.splice(index, 1)),
};
const EDITS = fc.array(
  fc.record({ kind: fc.constantFrom(...Object.keys(KINDS)), at: fc.nat(11), within: fc.nat(11) }),
  {
    minLength: 1,
    maxLength: 3,
  },
);

function edited(edits, side) {
  const slides = structuredClone(BASE);
  edits.forEach(({ kind, at, within }, number) => {
    const index = at % slides.length;
    const colour = side.charCodeAt(0) * 256 + number;
    KINDS[kind]({ slides, index, slide: slides[index], within, fresh: `${side}${number}`, colour });
  });
  return slides;
}

const coloursIn = (slides) => slides.flatMap(({ shapes }) => shapes.flatMap(({ colour }) => colour ?? []));

function buildPptx(slides) {
  const markup = ({ id, text, colour }) => (text ? shape(id, "Box", [text]) : slidePicture(id, `c${colour}`));
  const pathOf = (colour) => `media/image${coloursIn(slides).indexOf(colour)}.png`;
  const models = slides.map((slide) => ({
    ...slide,
    body: [slide.words.join(" ")],
    shapes: slide.shapes.map(markup).join(""),
    links: Object.fromEntries(
      coloursIn([slide]).map((colour) => [`c${colour}`, ["image", `../${pathOf(colour)}`]]),
    ),
  }));
  const parts = coloursIn(slides).map((colour) => [`ppt/${pathOf(colour)}`, { data: png(colour) }]);
  return pptx(models, { parts: Object.fromEntries(parts) });
}

function buildOdp(slides) {
  const pathOf = (colour) => `Pictures/${coloursIn(slides).indexOf(colour)}.png`;
  const markup = ({ id, text, colour }) =>
    `<draw:frame svg:x="1cm" svg:y="${id * 2}cm" svg:width="5cm" svg:height="2cm">` +
    `${text ? `<draw:text-box>${odfParagraph(text)}</draw:text-box>` : `<draw:image xlink:href="${pathOf(colour)}"/>`}</draw:frame>`;
  const models = slides.map((slide) => ({
    ...slide,
    body: [slide.words.join(" ")],
    shapes: slide.shapes.map(markup).join(""),
  }));
  return odp(models, {
    parts: Object.fromEntries(coloursIn(slides).map((colour) => [pathOf(colour), png(colour)])),
  });
}

/** The words and pictures of a deck, and once more each bold word. */
async function factsOf(bytes) {
  const text = (await readableLines(bytes)).join("\n");
  const bold = Array.from(text.matchAll(/\*\*(.*?)\*\*/g), (match) => match[1].split(" ")).flat();
  const things = text.match(/\[image.*|\b(s\dw|title|box|notes|ours|theirs)\d\w*/g) ?? [];
  return new Set([...things, ...bold.map((word) => `bold ${word}`)]);
}

describe.each([
  ["pptx", buildPptx],
  ["odp", buildOdp],
])("random edits of a %s file", (_, build) => {
  const base = build(BASE);
  const settings = { seed: 5, numRuns: 120 };

  test("are each in the result, or on a slide that shows a conflict", { timeout: 120_000 }, async () => {
    const before = await factsOf(base);
    let cleanMerges = 0;
    const property = fc.asyncProperty(EDITS, EDITS, async (ourEdits, theirEdits) => {
      const sides = [build(edited(ourEdits, "ours")), build(edited(theirEdits, "theirs"))];
      const { bytes, conflicts } = await merged(base, ...sides);
      expect(
        conflicts.filter(({ isMarked, place }) => !isMarked && !place.startsWith("the place of")),
      ).toEqual([]);
      const [result, ours, theirs] = await Promise.all([bytes, ...sides].map(factsOf));
      // Bold passes on to the word that the other side put in its place.
      const isReplacedWord = (fact) => fact.startsWith("bold ") && !result.has(fact.slice("bold ".length));
      const added = [...ours, ...theirs].filter((fact) => !before.has(fact));
      expect(added.filter((fact) => !result.has(fact) && !isReplacedWord(fact))).toEqual([]);
      expect([...before].filter((fact) => ours.has(fact) && theirs.has(fact) && !result.has(fact))).toEqual(
        [],
      );
      if (conflicts.length) return;
      cleanMerges++;
      expect([...before].filter((fact) => result.has(fact) && !(ours.has(fact) && theirs.has(fact)))).toEqual(
        [],
      );
    });
    await fc.assert(property, settings);
    expect(cleanMerges).toBeGreaterThan(settings.numRuns / 2);
  });

  test("are all that a merge with an unchanged side gives", { timeout: 120_000 }, async () => {
    // A line break after each part keeps the side from being the base byte for byte.
    const unchanged = rewritten(base, (text) => `${text}\n`);
    const property = fc.asyncProperty(EDITS, async (edits) => {
      const changed = build(edited(edits, "theirs"));
      for (const sides of [
        [unchanged, changed],
        [changed, unchanged],
      ]) {
        const { bytes, conflicts } = await merged(base, ...sides);
        expect(conflicts).toEqual([]);
        expect(await textView(bytes)).toBe(await textView(changed));
      }
    });
    await fc.assert(property, { ...settings, numRuns: 50 });
  });
});
