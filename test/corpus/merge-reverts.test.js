import { readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { expect, test } from "vitest";
import { HAS_LINES, revertCases, textsOf } from "../../scripts/bench/merge-reverts.js";
import { CORPUS, corpusFiles, describeCorpus, spread } from "../support/corpus.js";
import { merged } from "../support/merge.js";
import { sandbox } from "../support/sandbox.js";

const VERSIONS_READ = 16;
const CASES_MERGED = 3;

describeCorpus(["python3"], "reverts in real histories", () => {
  const files = corpusFiles("histories").filter((file) => HAS_LINES.test(file));

  test("none merges cleanly to the wrong text", { timeout: 600_000 }, async () => {
    const folder = sandbox();
    const clean = [];
    for (const history of new Set(files.map(dirname))) {
      const versions = files.filter((file) => dirname(file) === history).slice(-VERSIONS_READ);
      const cases = revertCases(
        folder,
        versions.map((file) => join(CORPUS, file)),
      );
      for (const { inputs, expected } of spread(cases, CASES_MERGED)) {
        const { bytes, conflicts } = await merged(...inputs.map((path) => readFileSync(path)));
        const name = `${clean.length}${extname(inputs[0])}`;
        if (conflicts.length === 0)
          clean.push({ base: inputs[0], expected, path: folder.write(name, bytes).path(name) });
      }
    }
    expect(clean.length).toBeGreaterThan(0);
    const texts = textsOf(clean.map(({ path }) => path));
    for (const [index, { base, expected }] of clean.entries()) expect(texts[index], base).toBe(expected);
  });
});
