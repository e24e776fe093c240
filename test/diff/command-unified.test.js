import fc from "fast-check";
import { expect, test } from "vitest";
import { unifiedHunks } from "../../src/diff/unified.ts";
import { sandbox } from "../support/sandbox.js";

const lines = fc.array(fc.constantFrom("a\n", "a\n", "a\n", "b\n", "\n", "c"), {
  maxLength: 40,
  size: "max",
});

test("git applies the hunks to the old text and gets the new", () => {
  const folder = sandbox();
  const texts = fc
    .sample(fc.tuple(lines, lines), { numRuns: 200, seed: 1 })
    .map((pair) => pair.map((side) => side.join("")));
  const patch = texts.flatMap(([before, after], index) => {
    folder.write(`${index}`, before);
    return before === after ? [] : [`--- a/${index}`, `+++ b/${index}`, ...unifiedHunks(before, after)];
  });
  folder.must("git", ["apply"], { input: `${patch.join("\n")}\n` });
  expect(texts.map((_, index) => folder.text(`${index}`))).toEqual(texts.map(([, after]) => after));
});
