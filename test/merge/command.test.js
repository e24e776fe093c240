import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { odt } from "../../scripts/samples/odf.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { Package } from "../../src/flow/package.ts";
import * as wordReader from "../../src/formats/docx/read.ts";
import { lostEdit } from "../../src/merge/lost-edits.ts";
import { bufferSource } from "../../src/support/bytes.ts";
import { readArchive } from "../../src/zip/read.ts";
import { cleaned } from "../support/filters.js";
import { merged } from "../support/merge.js";
import { isStored, partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";
import { readableLines } from "../support/text-view.js";

const [BASE, OURS, THEIRS] = [
  ["a", "b", "c"],
  ["ours", "b", "c"],
  ["a", "b", "theirs"],
].map((blocks) => docx(blocks));
const FILES = ["base", "ours", "theirs"];

function folderOf(base, ours, theirs) {
  return sandbox().write("base", base).write("ours", ours).write("theirs", theirs);
}

describe("the command", () => {
  test("replaces ours with a compressed document, in silence", async () => {
    const folder = folderOf(BASE, OURS, THEIRS);
    expect(folder.zipdoc("merge", ...FILES)).toMatchObject({ status: 0, stdout: "", stderr: "" });
    expect(await readableLines(folder.read("ours"))).toEqual(["ours", "b", "theirs"]);
    expect(isStored(folder.read("ours"))).toBe(false);
    expect(readdirSync(folder.root).sort()).toEqual(FILES);
  });

  test("-o leaves ours alone, and --path needs no repository", async () => {
    const folder = folderOf(BASE, OURS, THEIRS);
    folder.ok("merge", ...FILES, "-o", "out.docx", "--path", "report.docx");
    expect(folder.read("ours")).toEqual(OURS);
    expect(await readableLines(folder.read("out.docx"))).toEqual(["ours", "b", "theirs"]);
  });

  test.each([
    [["base", "ours", "missing"], "missing: no such file"],
    [["base", "ours"], "name three files"],
    [[...FILES, "--ours", "--theirs"], "cannot be used with"],
    [[...FILES, "-o", "missing/out"], "cannot write missing/out"],
  ])("%j is an error that leaves ours alone", (args, message) => {
    const folder = folderOf(BASE, OURS, THEIRS);
    expect(folder.zipdoc("merge", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(folder.read("ours")).toEqual(OURS);
  });

  test("lists a conflict where its values differ, safely, and says how to finish", () => {
    const long = "word ".repeat(100);
    const folder = folderOf(...["old", "mine", "yours\u202e"].map((end) => docx([long + end])));
    const { status, stderr } = folder.zipdoc("merge", ...FILES);
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /1 conflict.*marked in the document.*ours: .*mine\n.*theirs: .*yours\\u202e\n.*accept it/s,
    );
    expect(stderr).not.toContain(long);
  });

  test("caps a flood of conflicts", () => {
    const zip = (text) => zipOf(Object.fromEntries(Array.from({ length: 80 }, (_, index) => [index, text])));
    const { stderr } = folderOf(zip("1"), zip("2"), zip("3")).zipdoc("merge", ...FILES);
    expect(stderr.match(/ours is kept/g)).toHaveLength(50);
    expect(stderr).toContain("30 more conflicts, 30 of them not marked");
  });
});

describe("whole documents", () => {
  const EMPTY = Buffer.alloc(0);

  test("against a side that is only the base's stored form, the other is taken exactly", async () => {
    const stored = await cleaned(BASE);
    expect(await merged(BASE, stored, THEIRS)).toEqual({ bytes: THEIRS, conflicts: [] });
    expect(await merged(BASE, OURS, stored)).toEqual({ bytes: OURS, conflicts: [] });
  });

  test("two added documents conflict unless they are the same, or a side is favoured", async () => {
    expect((await merged(EMPTY, OURS, THEIRS)).refusal).toContain("both sides added");
    expect(await merged(EMPTY, OURS, await cleaned(OURS))).toEqual({ bytes: OURS, conflicts: [] });
    expect(await merged(EMPTY, OURS, THEIRS, "theirs")).toEqual({ bytes: THEIRS, conflicts: [] });
  });

  const withParts = (parts) => zipOf({ ...partsOf(THEIRS), ...parts });
  test.each([
    ["their version: password-protected", zipOf({ "META-INF/manifest.xml": "<encryption-data/>" })],
    ["their version: signed", withParts({ "_xmlsignatures/sig1.xml": "<Signature/>" })],
    ["their version: damaged zip", THEIRS.subarray(0, 500)],
    ["their version: not a zip", Buffer.from("text")],
    ["their version: empty file", EMPTY],
    ["not well-formed", withParts({ "word/document.xml": "<w:document" })],
    ["the formats differ", odt(["theirs"])],
  ])("%s: a conflict that leaves ours, and that no flag settles", async (reason, theirs) => {
    for (const favoured of [undefined, "ours", "theirs"]) {
      const { bytes, conflicts, refusal } = await merged(BASE, OURS, theirs, favoured);
      expect(refusal).toContain(reason);
      expect(conflicts).toHaveLength(1);
      expect(bytes).toBe(OURS);
    }
  });
});

describe("the second opinion on a clean merge", () => {
  const pack = (text) => new Package(readArchive(bufferSource(docx(text.split(" ")))));
  const packs = { base: pack("one two three"), ours: pack("two three"), theirs: pack("one two three four") };

  test.each([
    ["two three four", undefined],
    ["two three", '"four", which theirs added, would be lost'],
    ["one two three four", '"one", which ours removed, would come back'],
  ])("of %j", (result, verdict) => {
    expect(lostEdit(pack(result), packs, wordReader, {})).toBe(verdict);
  });
});
