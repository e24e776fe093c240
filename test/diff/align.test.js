import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { matchSequences } from "../../src/align/sequence.ts";
import { pairSimilar } from "../../src/align/similarity.ts";
import { countChanges } from "../../src/diff/count.ts";
import { diffWords } from "../../src/diff/words.ts";
import { PARAGRAPH } from "../../src/flow/match-blocks.ts";
import { findSplitsAndJoins } from "../../src/flow/splits.ts";
import { outlineText } from "../../src/formats/outline-text.ts";
import { body, fileDiff, outline, sheet, slide } from "../support/outlines.js";

const statuses = (before, after) =>
  fileDiff(body(before), body(after)).sections[0].blocks.map(({ status, move }) => (move ? "moved" : status));
const pairedTitles = (before, after) =>
  fileDiff(before, after).sections.map((pair) => [pair.before?.title, pair.after?.title, pair.isMoved]);
const changedWords = (before, after) =>
  diffWords(before, after).flatMap(({ status, text }) => (status === "same" ? [] : text));

describe("words", () => {
  it.each([
    ["It costs 1,200.50 now", "It costs 1,300.50 now", ["1,200.50", "1,300.50"]],
    ["a big red dog", "a small blue dog", ["big red", "small blue"]],
    ["我们明天去北京", "我们后天去北京", ["明", "后"]],
    ["ok 👍🏽", "ok 👍🏿", ["👍🏽", "👍🏿"]],
  ])("finds what changed in %s", (before, after, expected) => {
    expect(changedWords(before, after)).toEqual(expected);
  });

  it("takes an enormous text whole", () => {
    const [before, after] = ["old", "new"].map((word) => word + " x".repeat(500_000));
    expect(changedWords(before, after).map(({ length }) => length)).toEqual([before.length, after.length]);
  });

  it("spells both texts", () => {
    const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(..."ab *\n字") }));
    fc.assert(
      fc.property(text, text, (before, after) => {
        const without = (status) =>
          diffWords(before, after).flatMap((word) => (word.status === status ? [] : word.text));
        expect([without("added").join(""), without("removed").join("")]).toEqual([before, after]);
      }),
    );
  });

  it("pairs similar texts in any order, and leaves the others", () => {
    const before = ["the cat sat down", "prices rose in May", "unrelated"];
    expect([...pairSimilar(before, ["prices fell in May", "the cat lay down", "else"])]).toEqual([1, 0, -1]);
  });
});

describe("blocks", () => {
  it("pairs an edited paragraph across inserted and blank ones", () => {
    expect(statuses(["", "The fee is ten pounds"], ["The fee is six pounds", "", "New"])).toEqual([
      "removed",
      "changed",
      "added",
      "added",
    ]);
  });

  it("finds a moved paragraph", () => {
    expect(statuses(["a", "b", "c"], ["b", "c", "a"])).toEqual(["moved", "same", "same", "moved"]);
  });

  it("takes the blank paragraph at the end of a moved section for moved", () => {
    const spring = ["# Spring", "Prune the apples", ""];
    const summer = ["# Summer", "Water the roses", "Pick the plums", "Mow the lawn"];
    const moved = spring.map(() => "moved");
    expect(statuses([...spring, ...summer], [...summer, ...spring])).toEqual([
      ...moved,
      ...summer.map(() => "same"),
      ...moved,
    ]);
  });

  it("keeps the longer half in place when two halves too long for an exact alignment are swapped", () => {
    const half = (name, length) => Array.from({ length }, (_, index) => `${name} ${index % 1000}`);
    const [short, long] = [half("short", 2000), half("long", 3000)];
    expect([...matchSequences([...short, ...long], [...long, ...short])]).toEqual([
      ...short.map(() => -1),
      ...long.keys(),
    ]);
  });

  it("pairs each of many alike paragraphs when all of them changed", () => {
    const lines = (word) => Array.from({ length: 20_000 }, () => `The same ${word} line again`);
    expect(new Set(statuses(lines("old"), lines("new")))).toEqual(new Set(["changed"]));
  });
});

describe("sections", () => {
  const rows = [
    ["Rent", 10],
    ["Food", 20],
    ["Fuel", 30],
  ];

  it("follows a sheet that was renamed and edited", () => {
    expect(pairedTitles(sheet("Old", rows), sheet("New", [...rows, ["Tax", 5]]))).toEqual([
      ["Sheet: Old", "Sheet: New", false],
    ]);
  });

  it("keeps an edited sheet apart from its unedited copy", () => {
    expect(pairedTitles(sheet("May", rows), [sheet("May", rows.slice(1)), sheet("June", rows)])).toEqual([
      ["Sheet: May", "Sheet: May", false],
      [undefined, "Sheet: June", false],
    ]);
  });

  it("follows a slide that was moved and retitled", () => {
    const [one, two] = [slide("One", "first"), slide("Two", "second")];
    const after = [slide("Aims", "what we want to do next"), one, two];
    expect(pairedTitles([one, two, slide("Goals", "what we want to do")], after)).toEqual([
      ["Slide: Goals", "Slide: Aims", true],
      ["Slide: One", "Slide: One", false],
      ["Slide: Two", "Slide: Two", false],
    ]);
  });
});

describe("counts", () => {
  it("counts a changed line as one added and one removed", () => {
    const file = fileDiff(body("keep", "one two three"), body("keep", "one two four", "more"));
    expect(countChanges(file)).toEqual({ added: 2, removed: 1 });
  });

  it("counts an added file that is empty", () => {
    expect(countChanges(fileDiff(undefined, body()))).toEqual({ added: 1, removed: 0 });
  });

  it("loses no block, and finds a change whenever the text views differ", () => {
    const digest = fc.constantFrom("", "", "1");
    const blocks = fc.array(
      fc.record({
        kind: fc.constantFrom("paragraph", "heading", "image", "part"),
        text: fc.constantFrom("", "a", "a b", "a b c", "d"),
        level: fc.constantFrom(1, 2),
        digest,
      }),
      { maxLength: 5 },
    );
    const section = fc.record({
      kind: fc.constantFrom("body", "slide"),
      title: fc.constantFrom("A", "B"),
      digest,
      blocks,
    });
    const versions = fc
      .array(section, { maxLength: 4 })
      .chain((all) => fc.tuple(fc.shuffledSubarray(all), fc.shuffledSubarray(all)));
    fc.assert(
      fc.property(versions, ([before, after]) => {
        const file = fileDiff(before, after);
        const { added, removed } = countChanges(file);
        if (outlineText(outline(before)) !== outlineText(outline(after)))
          expect(added + removed).toBeGreaterThan(0);
        expect(file.sections.flatMap((pair) => pair.after ?? [])).toEqual(after);
        for (const pair of file.sections)
          for (const side of ["before", "after"])
            expect(pair.blocks.flatMap((block) => block[side] ?? [])).toEqual(pair[side]?.blocks ?? []);
        expect(countChanges(fileDiff(before, before))).toEqual({ added: 0, removed: 0 });
      }),
      { numRuns: 1000 },
    );
  });
});

it("takes no long passage for one split just because its words recur", () => {
  const paragraphs = (count) => Array(count).fill({ kind: PARAGRAPH, text: () => "and the of" });
  const splitsIn = (count) =>
    findSplitsAndJoins(paragraphs(count - 1), paragraphs(count), new Int32Array(count - 1).fill(-1));
  expect(splitsIn(500)).toEqual([{ start: 0, end: 499, target: 0, targetEnd: 500 }]);
  expect(splitsIn(501)).toEqual([]);
});
