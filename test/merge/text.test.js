import { describe, expect, test } from "vitest";
import { docx, table } from "../../scripts/samples/docx.js";
import { odfTable, odt } from "../../scripts/samples/odf.js";
import { convert } from "../support/libreoffice.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";
import { readableLines } from "../support/text-view.js";
import { DISPUTED, FOLLOWED } from "./move-cases.js";
import { TEXT_CASES } from "./text-cases.js";

const rowsOf = (block) => block.split(" ; ").map((row) => row.split("|"));
const FORMATS = [
  [
    "docx",
    (text) => docx(text.split(" / ").map((block) => (block.includes("|") ? table(rowsOf(block)) : block))),
  ],
  [
    "odt",
    (text) => odt(text.split(" / ").map((block) => (block.includes("|") ? odfTable(rowsOf(block)) : block))),
  ],
];

/** In an odt, the change of a whole paragraph takes in a paragraph's end. */
function withinParagraphs(text) {
  return text.replace(/ \/ (--\}|\+\+\})/g, "$1 / ").replace(/(\{--|\{\+\+) \/ /g, " / $1");
}

/** A document in the notation of the cases. */
async function notation(bytes) {
  const lines = (await readableLines(bytes)).filter((line) => !/^\s*\[(table|tracked|comment)/.test(line));
  const isTable = lines[0]?.startsWith("  |");
  return isTable
    ? lines.map((line) => line.slice(4, -2).replaceAll(" | ", "|")).join(" ; ")
    : withinParagraphs(lines.join(" / "));
}

describe.each(FORMATS)("merging a %s", (_, build) => {
  test.each(TEXT_CASES)("%s", async (_, base, ours, theirs, expected) => {
    const { bytes, conflicts } = await merged(build(base), build(ours), build(theirs));
    expect(await notation(bytes)).toBe(expected);
    expect(conflicts.map(({ isMarked }) => isMarked)).toEqual(/\{[-+]/.test(expected) ? [true] : []);
  });

  test.each([
    ["ours", "pay 12 euros soon / Mine!"],
    ["theirs", "pay 15 euros soon / Mine!"],
  ])("--%s settles only the conflict", async (side, expected) => {
    const versions = ["pay 10 euros now / Mine", "pay 12 euros now / Mine!", "pay 15 euros soon / Mine"].map(
      build,
    );
    const { bytes, conflicts } = await merged(...versions, side);
    expect([await notation(bytes), conflicts]).toEqual([expected, []]);
  });

  test("a conflict names its place and both values", async () => {
    const { conflicts } = await merged(...["pay 10 euros", "pay 12 euros", "pay 15 euros"].map(build));
    expect(conflicts).toMatchObject([
      { place: 'the text at "pay 12 euros"', ours: "12", theirs: "15", isMarked: true },
    ]);
  });

  test.each(FOLLOWED)("%s", async (_, base, one, other, expected, exchanged = expected) => {
    for (const [ours, theirs, result] of [
      [one, other, expected],
      [other, one, exchanged],
    ]) {
      const { bytes, conflicts } = await merged(build(base), build(ours), build(theirs));
      expect([await notation(bytes), conflicts]).toEqual([result, []]);
    }
  });

  test.each(DISPUTED)("%s is a conflict", async (_, base, one, other) => {
    expect((await merged(build(base), build(one), build(other))).conflicts).toHaveLength(1);
    expect((await merged(build(base), build(other), build(one))).conflicts).toHaveLength(1);
  });
});

describeWith(["soffice", "python3"], "LibreOffice", () => {
  test.each(FORMATS)(
    "sees each conflict in a %s as tracked changes by ours and theirs",
    async (format, build) => {
      const folder = sandbox();
      const cases = TEXT_CASES.filter((row) => /\{[-+]/.test(row[4]));
      const names = cases.map((_, index) => `${index}.${format}`);
      for (const [index, row] of cases.entries())
        folder.write(names[index], (await merged(...row.slice(1, 4).map(build))).bytes);
      const saved = convert(folder, "docx:MS Word 2007 XML", names);
      for (const [index, [name, , , , expected]] of cases.entries()) {
        const xml = partsOf(saved(names[index]))["word/document.xml"];
        const textIn = (kind, author) =>
          [...xml.matchAll(new RegExp(`<w:${kind} [^>]*w:author="${author}"[^>/]*>(.*?)</w:${kind}>`, "g"))]
            .map(([, runs]) => runs.replace(/<[^>]*>/g, ""))
            .join("");
        const marked = (pattern) =>
          [...expected.matchAll(pattern)].map(([, text]) => text.replaceAll("*", "")).join("");
        expect([textIn("del", "ours"), textIn("ins", "theirs")], name).toEqual([
          marked(/\{--(.*?)--\}/g),
          marked(/\{\+\+(.*?)\+\+\}/g),
        ]);
      }
    },
  );
});
