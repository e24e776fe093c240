import { join } from "node:path";
import { expect, test } from "vitest";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { BASE, editedPairs, linesOf, WRITERS } from "../support/report-model.js";
import { PROJECT, sandbox } from "../support/sandbox.js";

const PAIRS = editedPairs(Number(process.env.SEED ?? 7), Number(process.env.PAIRS ?? 150));

function readTracked(files, extension) {
  const folder = sandbox();
  const names = files.map((bytes, index) => {
    folder.write(`${index}.${extension}`, bytes);
    return `${index}.${extension}`;
  });
  return JSON.parse(folder.must("python3", [join(PROJECT, "test/support/read_tracked.py"), ...names]).stdout);
}

const wordsOf = (lines) => lines.flatMap((line) => line.match(/\w+/g) ?? []);

/** By word, the heading that it stands under. */
function headingsOf(lines) {
  let heading;
  return new Map(
    wordsOf(lines).map((word) => {
      heading = word.startsWith("heading") ? word : heading;
      return [word, heading];
    }),
  );
}

function expectLawful(lines, pair, isClean) {
  const [base, ours, theirs] = [BASE, pair.ours, pair.theirs].map((report) => wordsOf(linesOf(report)));
  const words = wordsOf(lines);
  const keptByBoth = ours.filter((word) => theirs.includes(word));
  expect(
    keptByBoth.filter((word) => !words.includes(word)),
    `lost in ${pair.edits}`,
  ).toEqual([]);
  expect(
    words.filter((word, index) => words.indexOf(word) !== index),
    `doubled in ${pair.edits}`,
  ).toEqual([]);
  expect(
    words.filter((word) => !ours.includes(word) && !theirs.includes(word)),
    `made up in ${pair.edits}`,
  ).toEqual([]);

  const rows = lines.filter((line) => line.includes("|"));
  const columnsOf = (row) => row.match(/column\d/g).join();
  for (const row of rows) {
    expect(columnsOf(row), `misplaced cell in ${pair.edits}`).toBe(columnsOf(rows[0]));
    expect(new Set(row.match(/row\d/g)).size, `mixed row in ${pair.edits}`).toBeLessThan(2);
  }
  if (!isClean) return;
  const added = [...ours, ...theirs].filter((word) => !base.includes(word));
  expect(words.toSorted(), `not all edits in ${pair.edits}`).toEqual([...keptByBoth, ...added].sort());
  const [old, result, ...sides] = [linesOf(BASE), lines, linesOf(pair.ours), linesOf(pair.theirs)].map(
    headingsOf,
  );
  for (const word of keptByBoth) {
    const [one, other] = sides.map((headings) => headings.get(word));
    const expected = one === old.get(word) ? other : one;
    if (words.includes(expected)) expect(result.get(word), `${word} astray in ${pair.edits}`).toBe(expected);
  }
}

describeWith(["python3"], "random edits of a report, read back by Python", () => {
  test.each(Object.entries(WRITERS))("obey the merge laws in %s", async (extension, write) => {
    const merges = [];
    for (const pair of PAIRS) {
      const versions = [BASE, pair.ours, pair.theirs].map(write);
      const result = await merged(...versions);
      expect(result.refusal, pair.edits).toBeUndefined();
      const isClean = result.conflicts.length === 0;
      const [ours, theirs] = isClean
        ? [result, result]
        : [await merged(...versions, "ours"), await merged(...versions, "theirs")];
      merges.push({
        pair,
        isClean,
        isMarked: result.conflicts.every(({ isMarked }) => isMarked),
        files: [result, ours, theirs],
      });
    }
    const read = readTracked(
      merges.flatMap(({ files }) => files.map(({ bytes }) => bytes)),
      extension,
    );
    for (const [index, { pair, isClean, isMarked }] of merges.entries()) {
      const [marked, ours, theirs] = read.slice(3 * index, 3 * index + 3);
      for (const lines of [marked.accepted, ours.accepted, theirs.accepted])
        expectLawful(lines, pair, isClean);
      expect(marked.rejected, `rejecting in ${pair.edits}`).toEqual(ours.accepted);
      if (isMarked) expect(marked.accepted, `accepting in ${pair.edits}`).toEqual(theirs.accepted);
    }
    expect(merges.filter(({ isClean }) => isClean).length).toBeGreaterThan(0.75 * PAIRS.length);
  });
});
