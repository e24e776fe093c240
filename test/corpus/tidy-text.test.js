import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS, corpusFiles, describeCorpus, spread } from "../support/corpus.js";
import { smudged, tidied } from "../support/filters.js";
import { convert } from "../support/libreoffice.js";
import { PROJECT, sandbox } from "../support/sandbox.js";

const NAMES = corpusFiles("docs").filter((name) => !/\.(xl\w+|o[dt]s)$/i.test(name));

/** Writes each document before and after tidy and smudge, and returns the two lists of names. */
async function writeBoth(folder, names) {
  const lists = [[], []];
  for (const [index, name] of names.entries()) {
    const original = readFileSync(join(CORPUS, name));
    const blob = await tidied(original, "all");
    const checkedOut = await smudged(blob);
    expect((await tidied(checkedOut, "all")).equals(blob), `${name} is a fixed point`).toBe(true);
    [original, checkedOut].forEach((bytes, side) => {
      lists[side].push(`${side}-${index}${extname(name)}`);
      folder.write(lists[side].at(-1), bytes);
    });
  }
  return lists;
}

describeCorpus(["python3", "soffice"], "tidy on the corpus's other documents", () => {
  test("each is a fixed point, in which another reader finds the same text", async () => {
    const folder = sandbox();
    const script = join(PROJECT, "test", "support", "read_words.py");
    const [before, after] = (await writeBoth(folder, NAMES)).map((list) =>
      JSON.parse(folder.must("python3", [script, ...list]).stdout),
    );
    expect(before.filter((paragraphs) => paragraphs?.length).length).toBeGreaterThan(100);
    for (const [index, name] of NAMES.entries())
      expect(after[index]?.sort(), name).toEqual(before[index]?.sort());
  });

  test("LibreOffice exports the same text from a spread of them", async () => {
    const folder = sandbox();
    const names = spread(
      NAMES.filter((name) => /\.(docx|odt)$/.test(name) && !/pass|encrypt/i.test(name)),
      16,
    );
    const [before, after] = await writeBoth(folder, names);
    const exported = convert(folder, "txt:Text", [...before, ...after]);
    for (const [index, name] of names.entries())
      expect(`${exported(after[index])}`, name).toBe(`${exported(before[index])}`);
  });
});
