// What the fuzzers found, each cut down to its cause.
import { expect, test } from "vitest";
import { docStreams } from "../../scripts/samples/doc.js";
import { docx } from "../../scripts/samples/docx.js";
import { ods, odsCell, odsRow } from "../../scripts/samples/ods.js";
import { pptx } from "../../scripts/samples/pptx.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { xlsb } from "../../scripts/samples/xlsb.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { merge } from "../../src/api/index.ts";
import { writeStreams } from "../../src/formats/common/compound-file.ts";
import { parseRule } from "../../src/git/setup/attributes-file.ts";
import { diffLines } from "../support/diffs.js";
import { folderRepository } from "../support/folder-mode.js";
import { partsOf } from "../support/read-zip.js";
import { repository } from "../support/sandbox.js";
import { shown } from "../support/shown.js";

test("the sample doc is sound, so that damage to it reaches its reader", async () => {
  expect(await shown(writeStreams(docStreams(["One", "Two"])))).toMatch(/^One\nTwo\n/);
});

test("a row inside a cell of an ods is read to its end", async () => {
  const row = odsRow(["first", 1]);
  const text = await shown(ods({ Data: [row, [1, odsCell("", row)], ["last"]] }));
  expect(text).toMatch(/first.*\n.*\n.*last/);
});

test("a short record of an xlsb is named as the cause", async () => {
  const cut = xlsb(
    { Data: [[1]] },
    { change: (records) => records.map(([type, data]) => [type, data.subarray(0, 2)]) },
  );
  expect(await shown(cut)).toMatch(/^\[shown part by part, because a record .* is too short/);
});

test("a Word file that ends in its header is still a doc", async () => {
  expect(await shown(writeStreams([["WordDocument", Buffer.alloc(4)]]))).toMatch(/^\[doc file/);
});

test("a compound file whose header points past its end says so in plain words", async () => {
  const file = writeStreams([["Workbook", Buffer.alloc(64)]]);
  file.writeInt32LE(1000, 60);
  expect(await shown(file)).toMatch(/^\[damaged file \(its tables point/);
});

test("a part with no element has a line and a column", async () => {
  const empty = zipOf({ ...partsOf(docx(["Text"])), "word/document.xml": " " });
  await expect(merge(docx(["Text"]), docx(["Ours"]), empty)).rejects.toThrow(/XML \(\d+:\d+: /);
});

test("a slide that the presentation does not list goes by the name of its part", async () => {
  const parts = partsOf(pptx([{ title: "Unlisted" }]));
  const main = `${parts["ppt/presentation.xml"]}`.replace(/<p:sldId .*?>/, "");
  expect(await shown(zipOf({ ...parts, "ppt/presentation.xml": main }))).toMatch(/^ppt\/slides\/slide.*xml/m);
});

test("a number that its format cannot scale is shown plainly", async () => {
  expect(await shown(xlsx({ Data: [[{ value: 1e308, format: "0%" }]] }))).not.toContain("Infinity");
});

test.each(["\u00a0", "\u3000", "\u2028"])("the space %j is part of a pattern, as it is for git", (space) => {
  expect(parseRule(`a${space}b.slx\tbinary\r`)).toEqual({
    pattern: `a${space}b.slx`,
    attributes: ["binary"],
  });
});

test("a conflict that a choice raises can be settled too", async () => {
  const versions = [
    xlsx({ A: [["a"]], B: [["b"]] }),
    xlsx({ A: { rows: [["a"]], state: "hidden" }, B: [["edited"]] }),
    xlsx({ A: [["a"]] }),
  ];
  const open = async (take) => (await merge(...versions, { take })).conflicts.map(({ number }) => number);
  expect(await open({})).toEqual([1]);
  expect(await open({ 1: "theirs" })).toEqual([2]);
  expect(await open({ 1: "theirs", 2: "theirs" })).toEqual([]);
});

test("a change to a file that cannot be read does not pass for formatting", async () => {
  const cut = (text) => docx([text]).subarray(0, 300).fill(text, 100, 110);
  const lines = await diffLines(cut("a"), cut("b"), { ignore: new Set(["formatting"]) });
  expect(lines).toContainEqual(expect.stringMatching(/damaged zip.*content changed/));
});

test("a data style whose case has no condition is spelled without one", async () => {
  const formatted = (content) => {
    const styles =
      `<n:number-style xmlns:n="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0" style:name="N"><n:number/>${content}</n:number-style>` +
      '<style:style style:name="c" style:family="table-cell" style:data-style-name="N"/>';
    return ods(
      { Data: [[odsCell('table:style-name="c" office:value-type="float" office:value="1"')]] },
      { styles },
    );
  };
  expect((await diffLines(formatted(""), formatted("<style:map/>"))).join()).toContain("[];General");
});

test("a ledger of another shape is named, with the way out", () => {
  const repo = folderRepository().write(".git/zipdoc-folders.json", '[["a.docx", null]]');
  expect(repo.zipdoc("sync").stderr).toMatch(/zipdoc-folders\.json is damaged; delete it/);
});

test("a rebase's damaged notes do not stop a merge", () => {
  const repo = repository().commit({ "a.docx": docx(["Base"]) });
  repo.git("checkout", "-b", "topic");
  repo.commit({ "a.docx": docx(["Theirs"]) }).git("checkout", "main");
  repo.commit({ "a.docx": docx(["Ours"]) }).tryGit("merge", "topic");
  repo.write(".git/MERGE_MSG", "").write(".git/rebase-merge/done", "pick \0\n");
  expect(repo.ok("resolve", "--list").stdout).toContain("Theirs");
});

test("a cell of an ods is compared by its own style, and not by its row's", async () => {
  const filled = (colour) => {
    const styles =
      '<style:style style:name="ro1" style:family="table-row"/>' +
      `<style:style style:name="ce1" style:family="table-cell"><style:table-cell-properties fo:background-color="${colour}"/></style:style>`;
    const cell = odsCell('table:style-name="ce1"', "<text:p>a</text:p>");
    return ods({ Data: [odsRow([cell], 'table:style-name="ro1"')] }, { styles });
  };
  expect((await diffLines(filled("#ff0000"), filled("#00ff00"))).join()).toContain("A1: fill red → green");
});
