import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS, corpusFiles, describeCorpus } from "../support/corpus.js";
import { PROJECT, sandbox } from "../support/sandbox.js";
import { textView } from "../support/text-view.js";

const TEXT_OR_SLIDES = /\.(do[ct][xm]|o[dt][tpg]|p(pt|ot|ps)[xm])$/i;
const wordsOf = (text) => text.match(/[\p{L}\p{N}]+/gu) ?? [];

/** Each file with its view, and its paragraphs as a reader that is not ours finds them. */
async function readBothWays(folder) {
  const names = corpusFiles(folder).filter((name) => TEXT_OR_SLIDES.test(name));
  const paths = names.map((name) => join(CORPUS, name));
  const script = join(PROJECT, "test", "support", "read_words.py");
  const paragraphs = JSON.parse(sandbox().must("python3", [script, ...paths]).stdout);
  const files = [];
  for (const [index, name] of names.entries()) {
    if (paragraphs[index])
      files.push({ name, paragraphs: paragraphs[index], view: await textView(readFileSync(paths[index])) });
  }
  return files;
}

describeCorpus(["python3"], "text documents and presentations of the corpus", () => {
  test("show every word that another reader finds, in 99% of files", async () => {
    const files = await readBothWays("docs");
    const faults = files.flatMap(({ name, paragraphs, view }) => {
      const shown = new Set(wordsOf(view));
      const missing = wordsOf(paragraphs.join(" ")).filter((word) => !shown.has(word));
      return missing.length ? `${name}: ${missing.slice(0, 5)}` : [];
    });
    expect(files.length).toBeGreaterThan(100);
    expect(faults.length / files.length, faults.join("\n")).toBeLessThanOrEqual(0.01);
  });

  test("never give an empty diff between versions whose text differs", async () => {
    const files = await readBothWays("histories");
    const textOf = ({ paragraphs }) =>
      paragraphs
        .map((text) => wordsOf(text).join(""))
        .sort()
        .join();
    const edits = files
      .slice(1)
      .flatMap((file, index) => (textOf(file) === textOf(files[index]) ? [] : [[files[index], file]]));
    expect(edits.length).toBeGreaterThan(50);
    expect(edits.filter(([before, after]) => before.view === after.view).map(([, { name }]) => name)).toEqual(
      [],
    );
  });
});
