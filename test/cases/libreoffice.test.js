// What the merge cases expect, as a reader that is not ours sees it.
import { expect, test } from "vitest";
import { casesOf } from "../support/cases.js";
import { convert } from "../support/libreoffice.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";

/** Each case of one kind and format that gives a result, with that and the parts of the merge as LibreOffice saves it. */
async function savedAs(target, kind, wanted) {
  const folder = sandbox();
  const cases = casesOf("merge", [kind]).filter(
    ({ format, sections }) => format === wanted && sections.result,
  );
  const names = cases.map((_, index) => `${index}.${wanted}`);
  for (const [index, { version }] of cases.entries())
    folder.write(names[index], (await merged(...["base", "ours", "theirs"].map(version))).bytes);
  const saved = convert(folder, target, names);
  return cases.map(({ title, sections }, index) => ({
    title,
    result: sections.result.join("\n"),
    parts: partsOf(saved(names[index])),
  }));
}

describeWith(["soffice", "python3"], "LibreOffice", () => {
  test.each(["docx", "odt"])(
    "sees each conflict in a %s as tracked changes by ours and theirs",
    async (format) => {
      for (const { title, result, parts } of await savedAs("docx:MS Word 2007 XML", "text", format)) {
        const xml = parts["word/document.xml"];
        const textIn = (kind, author) =>
          [...xml.matchAll(new RegExp(`<w:${kind} [^>]*w:author="${author}"[^>/]*>(.*?)</w:${kind}>`, "g"))]
            .map(([, runs]) => runs.replace(/<[^>]*>/g, ""))
            .join("");
        const marked = (pattern) =>
          [...result.matchAll(pattern)].map(([, text]) => text.replaceAll("*", "")).join("");
        expect([textIn("del", "ours"), textIn("ins", "theirs")], title).toEqual([
          marked(/\{--(.*?)--\}/g),
          marked(/\{\+\+(.*?)\+\+\}/g),
        ]);
      }
    },
  );

  test.each(["pptx", "odp"])("finds every slide and label of a merged %s", async (format) => {
    for (const { title, result, parts } of await savedAs("odp", "slides", format)) {
      const content = parts["content.xml"];
      expect(content.match(/<draw:page /g), title).toHaveLength(result.match(/^# /gm).length);
      expect(content.match(/Conflict: \w+/g), title).toEqual(result.match(/Conflict: \w+/g));
    }
  });
});
