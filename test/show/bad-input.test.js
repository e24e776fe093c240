import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { rawZip, zipOf } from "../../scripts/samples/raw-zip.js";
import { writeStreams } from "../../src/formats/common/compound-file.ts";
import { outlineText } from "../../src/formats/outline-text.ts";
import { readOutline, recogniseType } from "../../src/formats/read-outline.ts";
import { passwordProtectedOffice } from "../support/compound-file.js";
import { CORPUS, corpusFiles, describeCorpus } from "../support/corpus.js";
import { cleaned } from "../support/filters.js";
import { shown, shownLines } from "../support/shown.js";

/** A compound file with a number overwritten in the sector that a field of the header names. */
function patchedCompoundFile(field, offset, value) {
  const file = writeStreams([["Workbook", Buffer.alloc(5000)]]);
  file.writeInt32LE(value, 512 * (file.readInt32LE(field) + 1) + offset);
  return file;
}

describe("a file that cannot be read", () => {
  it.each([
    ["empty", /empty file/, Buffer.alloc(0)],
    ["locked", /password-protected/, passwordProtectedOffice()],
    ["locked", /password-protected/, rawZip([{ name: "a", data: "x".repeat(20), flags: 1 }])],
    ["locked", /password-protected/, zipOf({ "META-INF/manifest.xml": "<encryption-data/>" })],
    ["locked", /password-protected/, writeStreams([["Workbook", Buffer.from("090800002f000000", "hex")]])],
    ["damaged", /cut short/, docx(["Text"]).subarray(0, 500)],
    ["damaged", /CRC/, rawZip([{ name: "a\nb", data: "x", crc: 1 }])],
    ["damaged", /circle/, patchedCompoundFile(76, 4 * 6, 5)],
    ["damaged", /not a tree/, patchedCompoundFile(48, 128 + 68, 1)],
    ["zip", /256 MiB/, rawZip([{ name: "a", data: "x", size: 300 * 1024 * 1024 }])],
    ["zip", /compression method 12/, rawZip([{ name: "a", data: "x", method: 12 }])],
  ])("is %s, and gets one line that matches %s", async (type, cause, data) => {
    const outline = await readOutline(data);
    expect([outline.type, await recogniseType(data)]).toEqual([type, type]);
    expect(outlineText(outline)).toMatch(/^\[.*\] \{#\w{8}\}\n$/);
    expect(outlineText(outline)).toMatch(cause);
  });
});

describe("a document with a malformed part", () => {
  it("is listed part by part, under the cause", async () => {
    const lines = await shownLines(docx(["Still here", "<w:p>"]));
    expect(lines[0]).toMatch(/^\[shown part by part, because word\/document\.xml is not well-formed/);
    expect(lines.join("\n")).toContain("<w:t>Still here</w:t>");
  });
});

describeCorpus([], "every corpus file", () => {
  it.each([...corpusFiles("docs"), ...corpusFiles("zips")])(
    "shows like its stored form: %s",
    async (name) => {
      // Vitest fails a worker that leaves its messages unread for a minute.
      await setImmediate();
      const data = readFileSync(join(CORPUS, name));
      const outline = await readOutline(data);
      const text = outlineText(outline);
      expect(await recogniseType(data)).toBe(outline.type);
      expect(text === (await shown(await cleaned(data)))).toBe(true);
      // Only a malformed or missing part may stop a format's reader.
      const cause = /^\[shown part by part, because (.*)/.exec(text)?.[1];
      expect(cause ?? "XML").toMatch(/XML|is missing|is not valid/);
    },
  );
});
