import { describe, expect, it } from "vitest";
import { docx, run } from "../../scripts/samples/docx.js";
import { png } from "../../scripts/samples/png.js";
import { writeStreams } from "../../src/formats/common/compound-file.ts";
import { recogniseType } from "../../src/formats/read-outline.ts";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { shown, shownLines } from "../support/shown.js";

const compound = (name, hex = "") => writeStreams([[name, Buffer.from(hex.padEnd(64, "0"), "hex")]]);

describeWith(["soffice"], "a Word 97 file", () => {
  it("gives its text, alone or embedded, and a digest for the rest", async () => {
    const folder = sandbox();
    const note = `<w:p>${run("Cited")}<w:r><w:footnoteReference w:id="2"/></w:r></w:p>`;
    const inner = {
      footnotes: `<w:footnote w:id="2"><w:p>${run("The source")}</w:p></w:footnote>`,
      hdr: `<w:p>${run("On every page")}</w:p>`,
    };
    const section = '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>';
    folder.write("plain.docx", docx(["“Größe” — 日本", note, section], { inner }));
    folder.write("bold.docx", docx(["**“Größe”** — 日本", note, section], { inner }));
    const converted = convert(folder, "doc", ["plain.docx", "bold.docx"]);
    const doc = converted("plain.docx");

    expect(await recogniseType(doc)).toBe("doc");
    const text = await shown(doc);
    expect(text).toMatch(/^“Größe” — 日本\nCited\n/);
    expect(text).toMatch(/# Headers\nOn every page/);
    expect(text).toMatch(/# Footnotes\n\s*The source/);
    expect(await shown(converted("bold.docx"))).not.toBe(text);
    const host = docx(["Host"], { parts: { "word/embeddings/oleObject1.bin": { data: doc } } });
    expect(await shown(host)).toContain("# Embedded oleObject.bin\n“Größe” — 日本\n");
  });
});

describe.each([
  ["pdf", Buffer.from("%PDF-1.4\n")],
  ["rtf", Buffer.from("{\\rtf1 text}")],
  ["xls", compound("Workbook")],
  ["ppt", compound("PowerPoint Document")],
])("a file of type %s", (type, data) => {
  const remark = expect.stringMatching(new RegExp(`^\\[${type} file, .*\\] \\{#\\w{8}\\}$`));

  it("shows its converter's text and a digest", async () => {
    const text = await shown(data, { convert: (given, bytes) => `${given}\r\n${bytes.length}\r\n` });
    expect(text.split("\n")).toEqual([type, String(data.length), "", remark, ""]);
  });

  it("shows a digest with no converter, or with one that fails", async () => {
    expect(await recogniseType(data)).toBe(type);
    expect((await shown(data)).split("\n")).toEqual([remark, ""]);
    const failing = () => {
      throw new Error("no Java");
    };
    expect(await shown(data, { convert: failing })).toMatch(/no Java.*\{#\w{8}\}\n$/);
  });
});

describe("a plain file", () => {
  it("is shown as it is, if it is text", async () => {
    expect(await shown(Buffer.from("one\n\n  twö\n"))).toBe("one\n\n  twö\n");
  });

  it.each([
    ["utf-16le", Buffer.from("\ufeffone\r\ntwö\r\n", "utf16le")],
    ["utf-16be", Buffer.from("\ufeffone\ntwö\n", "utf16le").swap16()],
    ["utf-8 with a byte-order mark", Buffer.from("\ufeffone\ntwö\n")],
    ["latin1", Buffer.from("one\ntwö\n", "latin1")],
  ])("gives the same lines in %s, and names the encoding", async (encoding, data) => {
    expect((await shownLines(data)).slice(0, 5)).toEqual([
      "one",
      "twö",
      "",
      "# Properties",
      `encoding: ${encoding}`,
    ]);
  });

  it("is described in one line, if it is a picture or binary", async () => {
    expect(await shown(png(0, 6))).toMatch(/^\[image png 6×6 \w{8}\]\n$/);
    expect(await shown(Buffer.alloc(2048))).toMatch(/^\[binary file, 2 KiB\] \{#\w{8}\}\n$/);
  });
});
