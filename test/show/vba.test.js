import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { vbaProject } from "../../scripts/samples/vba.js";
import { decompress } from "../../src/formats/vba/decompress.ts";
import { readVbaModules, vbaKey } from "../../src/formats/vba/project.ts";
import { readLeniently } from "../../src/zip/lenient.ts";
import { Budget } from "../../src/zip/limits.ts";
import { CORPUS, corpusFiles, describeCorpus } from "../support/corpus.js";
import { shown, shownLines } from "../support/shown.js";

const MODULES = { Module1: "Sub Hello()\n  Beep\nEnd Sub\n", Class1: "Dim x\n", Form1: "" };
const withMacros = (data) => docx(["Text"], { parts: { "word/vbaProject.bin": { data } } });

describe("a VBA project", () => {
  it("gives its modules with their kinds", () => {
    expect(readVbaModules(vbaProject(MODULES))).toEqual([
      { name: "Class1", extension: "cls", source: 'Attribute VB_Name = "Class1"\nDim x\n' },
      { name: "Form1", extension: "frm", source: 'Attribute VB_Name = "Form1"\n' },
      { name: "Module1", extension: "bas", source: `Attribute VB_Name = "Module1"\n${MODULES.Module1}` },
    ]);
  });

  it("shows as source after the document", async () => {
    const text = (await shownLines(withMacros(vbaProject(MODULES)))).join("\n");
    expect(text).toContain("# VBA: Module1.bas\nSub Hello()\n  Beep\nEnd Sub\n");
  });

  it.each([
    [1252, "\x80\xe9", "€é"],
    [1251, "\xc4\xe0", "Да"],
    [932, "\x93\xfa\x96\x7b", "日本"],
  ])("is decoded from code page %i", (codePage, bytes, text) => {
    expect(readVbaModules(vbaProject({ M: bytes }, { codePage }))[0].source).toContain(text);
  });

  it("expands copies that overlap their own output", () => {
    // Two plain bytes, then a copy of seven bytes from two back.
    expect(decompress(Buffer.from("0104b00461620410", "hex")).toString()).toBe("ababababa");
  });

  it("shows nothing for a save without an edit", async () => {
    const [before, after] = [1, 6].map((save) => vbaProject(MODULES, { save }));
    expect(vbaKey(after)).toBe(vbaKey(before));
    expect(await shown(withMacros(after))).toBe(await shown(withMacros(before)));
  });

  it.each([
    ["code", { ...MODULES, Class1: "Dim y\n" }, {}],
    ["a hidden attribute", { ...MODULES, Form1: "Attribute VB_Exposed = True\n" }, {}],
    ["a reference", MODULES, { library: "2.0" }],
    ["a form's controls", MODULES, { controls: "button" }],
    ["the lock", MODULES, { lock: 4 }],
  ])("shows a change to %s", async (_, modules, options) => {
    const [before, after] = [vbaProject(MODULES), vbaProject(modules, options)];
    expect(vbaKey(after)).not.toBe(vbaKey(before));
    expect(await shown(withMacros(after))).not.toBe(await shown(withMacros(before)));
  });

  it("shows as a digest when it cannot be parsed", async () => {
    const [one, other] = [1100, 1200].map((size) => vbaProject(MODULES).subarray(0, size));
    expect(await shown(withMacros(one))).toMatch(/^\[unreadable VBA project.* \{#\w{8}\}$/m);
    expect(vbaKey(one)).not.toBe(vbaKey(other));
  });
});

describe("OpenDocument Basic", () => {
  it("shows as source", async () => {
    const document = zipOf({
      mimetype: "application/vnd.oasis.opendocument.text",
      "content.xml": '<document-content xmlns="urn:oasis:names:tc:opendocument:xmlns:office:1.0"/>',
      "Basic/Standard/Module1.xml":
        '<!DOCTYPE module PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "module.dtd">' +
        "<module>Sub Main\n  Print &quot;Hi&quot;\nEnd Sub\n</module>",
    });
    expect((await shownLines(document)).join("\n")).toContain(
      '# Basic: Standard/Module1\nSub Main\n  Print "Hi"\nEnd Sub',
    );
  });
});

describeCorpus([], "VBA projects that Excel saved", () => {
  it("change their key only when their source changes", () => {
    const versions = corpusFiles("histories").filter((name) => name.endsWith(".xlsm"));
    const projects = versions.flatMap((name) =>
      readLeniently(readFileSync(join(CORPUS, name)), new Budget()).parts.filter(
        (part) => part.name === "xl/vbaProject.bin",
      ),
    );
    const sources = new Set(projects.map(({ data }) => JSON.stringify(readVbaModules(data))));
    expect(sources.size).toBeGreaterThan(1);
    expect(sources.size).toBeLessThan(projects.length);
    expect(new Set(projects.map(({ data }) => vbaKey(data))).size).toBe(sources.size);
  });
});
