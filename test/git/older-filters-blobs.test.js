import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { clean } from "../../src/filter/clean.ts";
import { smudge } from "../../src/filter/smudge.ts";
import { mergeDocuments } from "../../src/merge/merge-documents.ts";
import { bufferSource, readAll } from "../../src/support/bytes.ts";
import { readZip } from "../support/read-zip.js";
import { readableLines } from "../support/text-view.js";
import { zippey, zippeyOf } from "../support/zippey.js";

const through = async (filter, bytes) => readAll((await filter(bufferSource(bytes))).output);

test("Zippey's text cleans to the stored form of its document", async () => {
  const document = docx(["one", "twö"]);
  expect(await through(clean, zippeyOf(document))).toEqual(await through(clean, document));
});

test("it smudges to a zip with mimetype first and stored", async () => {
  const text = zippey({ "ü|b.xml": "<a>\r\n</a>", "empty/": "", mimetype: "a/b", bin: Buffer.of(0, 255) });
  const { entries } = readZip(await through(smudge, text));
  expect(entries.map(({ name, method, data }) => [name, method, data.toString("latin1")])).toEqual([
    ["mimetype", 0, "a/b"],
    ["ü|b.xml", 8, "<a>\r\n</a>"],
    ["empty/", 0, ""],
    ["bin", 8, "\0\xff"],
  ]);
});

test("it is shown and merged as a document", async () => {
  const [base, ours, theirs] = ["a b c", "A b c", "a b C"].map((text) => zippeyOf(docx(text.split(" "))));
  expect(await readableLines(base)).toEqual(["a", "b", "c"]);
  expect(await readableLines((await mergeDocuments({ base, ours, theirs })).bytes)).toEqual(["A", "b", "C"]);
});

test("a text that only starts like it is shown as text", async () => {
  expect((await readableLines(Buffer.from("1|2|A|pears\n3|4|B|plums\n"))).join()).toContain("3|4|B|plums");
});

test.each([
  ["cut short", "5|5|A|a\nabc", "damaged"],
  ["followed by other text", "1|1|A|a\nx\nmore", "damaged"],
  ["with two lengths that disagree", "1|2|A|a\nx\n", "damaged"],
  ["with bad base64", "4|3|B|a\nab-_\n", "damaged"],
  ["with converted line ends", "1|1|A|a\r\nx\r\n", "damaged"],
  ["with a name that leaves the folder", "1|1|A|../a\nx\n", "unsafe-name"],
  ["with a name twice", "1|1|A|a\nx\n1|1|A|a\ny\n", "unsafe-name"],
  ["over the limit", `990|990|A|a\n${"x".repeat(990)}\n`, "over-limit"],
])("Zippey's text %s is handed back", async (_title, text, code) => {
  for (const filter of [clean, smudge]) {
    const { output, refusal } = await filter(bufferSource(Buffer.from(text)), { maxSize: 1024 });
    expect([readAll(output).toString(), refusal.code]).toEqual([text, code]);
  }
});
