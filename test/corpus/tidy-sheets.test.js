import { readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { expect, test } from "vitest";
import { PYTHON } from "../../scripts/bench/support.js";
import { parseTidyRules } from "../../src/formats/tidy/rules.ts";
import { CORPUS, corpusFiles, describeCorpus, spread } from "../support/corpus.js";
import { cleaned, smudged } from "../support/filters.js";
import { convert } from "../support/libreoffice.js";
import { PROJECT, sandbox } from "../support/sandbox.js";

const ALL = { tidy: parseTidyRules("all") };
const TIMEOUT = 300_000;
/** Every sheet, in UTF-8, as shown. */
const CSV = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false,false,false,-1";
const SPREADSHEETS = corpusFiles("docs").filter((path) => /\.(xl[st][xmb]|o[dt]s)$/i.test(path));

/** Writes each file as it is and as it comes out of a checkout, and returns the two lists of names. */
async function writeBeforeAndAfter(folder, paths) {
  const [before, after] = [[], []];
  for (const [index, path] of paths.entries()) {
    const bytes = readFileSync(join(CORPUS, path));
    const name = index + extname(path).toLowerCase();
    folder.write(`before${name}`, bytes);
    folder.write(`after${name}`, await smudged(await cleaned(bytes, ALL)));
    before.push(`before${name}`);
    after.push(`after${name}`);
  }
  return [before, after];
}

describeCorpus(["openpyxl"], "tidied spreadsheets", () => {
  test.each(SPREADSHEETS)("%s is a fixed point", { timeout: TIMEOUT }, async (path) => {
    const blob = await cleaned(readFileSync(join(CORPUS, path)), ALL);
    expect((await cleaned(await smudged(blob), ALL)).equals(blob)).toBe(true);
  });

  test("openpyxl and lxml find the same cells and formulas", { timeout: TIMEOUT }, async () => {
    const folder = sandbox();
    const script = join(PROJECT, "test", "support", "read_cells.py");
    const [before, after] = (await writeBeforeAndAfter(folder, SPREADSHEETS)).map((names) =>
      JSON.parse(folder.run(PYTHON, [script, ...names], { timeout: TIMEOUT }).stdout),
    );
    expect(before.filter(Boolean).length).toBeGreaterThan(SPREADSHEETS.length * 0.75);
    expect(SPREADSHEETS.filter((_, index) => before[index] && before[index] !== after[index])).toEqual([]);
  });
});

describeCorpus(["soffice"], "tidied spreadsheets in LibreOffice", () => {
  test("a spread exports the same values", { timeout: TIMEOUT }, async () => {
    const folder = sandbox();
    const small = SPREADSHEETS.filter((path) => statSync(join(CORPUS, path)).size < 60_000);
    const paths = spread(small, 16);
    convert(folder, CSV, (await writeBeforeAndAfter(folder, paths)).flat());
    const sheets = readdirSync(folder.path("converted")).filter((name) => name.startsWith("before"));
    expect(sheets.length).toBeGreaterThan(paths.length / 2);
    for (const sheet of sheets) {
      const [before, after] = [sheet, sheet.replace("before", "after")].map((name) =>
        folder.text(`converted/${name}`),
      );
      expect(after, paths[/\d+/.exec(sheet)[0]]).toBe(before);
    }
  });
});
