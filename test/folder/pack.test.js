import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { rawZip, zipOf } from "../../scripts/samples/raw-zip.js";
import { vbaProject } from "../../scripts/samples/vba.js";
import { clean } from "../../src/filter/clean.ts";
import { pack } from "../../src/folder/pack.ts";
import { unpack } from "../../src/folder/unpack.ts";
import { bufferSource, readAll } from "../../src/support/bytes.ts";
import { CORPUS, corpusFiles, describeCorpus, spread } from "../support/corpus.js";
import { partsOf, readZip, sha256 } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";

const packIn = (work, options) => pack(work.path("a.docx.d"), work.path("a.docx"), options);
const unpackIn = (work) => unpack(work.path("a.docx"), work.path("a.docx.d"));
const digestsOf = (bytes) => readZip(bytes).entries.map(({ name, data }) => [name, sha256(data)]);
const storedForm = async (bytes) => readAll((await clean(bufferSource(bytes))).output);

async function unpacked(document = zipOf({ "z.xml": "<z/>", "a.xml": "<a/>" })) {
  const work = sandbox().write("a.docx", document);
  await unpackIn(work);
  return work;
}

async function roundTrip(document) {
  const work = await unpacked(document);
  rmSync(work.path("a.docx"));
  await packIn(work);
  return work.read("a.docx");
}

describe("pack", () => {
  it("gives back every part, kind and comment in order", async () => {
    const entries = [
      { name: "mimetype", data: "type", method: 0 },
      { name: "z/" },
      { name: "inner.xlsx", data: zipOf({ a: "a".repeat(99) }), comment: "é" },
      { name: "link", data: "run", mode: 0o120777 },
      { name: "run", data: "<<<<<<< a\n=======\n>>>>>>> b\n", mode: 0o100755 },
      { name: "empty.xml" },
    ];
    const document = rawZip(entries, { comment: Buffer.of(0xff, 10, 0x85) });
    const packed = await roundTrip(document);
    expect(digestsOf(packed)).toEqual(digestsOf(document));
    expect(await storedForm(packed)).toEqual(await storedForm(document));
    expect(readZip(packed).entries[0].method).toBe(0);
  });

  it("picks up edited and added parts, but no droppings", async () => {
    const work = await unpacked();
    for (const name of ["a.xml", "new/.rels", ".DS_Store", "a.xml.orig", "a.xml~"])
      work.write(`a.docx.d/${name}`, "<b/>");
    await packIn(work);
    expect(Object.entries(partsOf(work.read("a.docx")))).toEqual([
      ["z.xml", "<z/>"],
      ["a.xml", "<b/>"],
      ["new/.rels", "<b/>"],
    ]);
  });

  it("needs no force while one side at a time is edited or compressed anew", async () => {
    const work = await unpacked();
    await packIn(work.write("a.docx.d/a.xml", "<one/>"));
    work.write("a.docx", await storedForm(work.read("a.docx")));
    await packIn(work.write("a.docx.d/a.xml", "<two/>"));
    await unpackIn(work.write("a.docx", zipOf({ "a.xml": "<three/>" })));
    await packIn(work.write("a.docx.d/b.xml", "<four/>"));
    expect(partsOf(work.read("a.docx"))).toEqual({ "a.xml": "<three/>", "b.xml": "<four/>" });
  });

  it("needs force to replace a document with edits, and keeps each earlier one", async () => {
    const work = await unpacked();
    const edits = [zipOf({ "a.xml": "<edit/>" }), Buffer.from("no zip")];
    for (const edit of edits) {
      await expect(packIn(work.write("a.docx", edit))).rejects.toThrow(/edits.*--force/);
      await packIn(work, { force: true });
    }
    expect([work.read("a.docx.orig"), work.read("a.docx.2.orig")]).toEqual(edits);
    expect(partsOf(work.read("a.docx"))["a.xml"]).toBe("<a/>");
  });

  it.each([
    ["a.xml", "<a>\n<<<<<<< ours\n1\n=======\n2\n>>>>>>> theirs\n</a>", "a.xml has conflict markers"],
    ["a.xml", "<a>R&D</a>", "a.xml is not well-formed XML"],
    ["new.rels", "<a>", "new.rels is not well-formed XML"],
    ["a\\b", "", "a zip cannot hold"],
    [".zipdoc-manifest", "zipdoc folder 2\n", "a newer zipdoc"],
    [".zipdoc-manifest", 'zipdoc folder 1\n{"name":"../a.docx"}\n', "line 2 of .zipdoc-manifest"],
    [".zipdoc-manifest", 'zipdoc folder 1\n{"name":"gone.xml"}\n', "gone.xml is missing"],
  ])("refuses %s holding %j", async (name, content, reason) => {
    const work = await unpacked();
    const before = work.read("a.docx");
    await expect(packIn(work.write(`a.docx.d/${name}`, content), { force: true })).rejects.toThrow(reason);
    expect(work.read("a.docx")).toEqual(before);
  });

  it("neither reads nor writes through a symlink", async () => {
    const work = (await unpacked()).write("private", "mine");
    symlinkSync("private", work.path("b.docx"));
    await expect(pack(work.path("a.docx.d"), work.path("b.docx"), { force: true })).rejects.toThrow(
      "symlink",
    );
    symlinkSync("../private", work.path("a.docx.d/link"));
    await expect(packIn(work)).rejects.toThrow("link: is a symlink");
  });

  it("leaves VBA sources out, warns of an edited one, and does not let unpack lose it", async () => {
    const work = await unpacked(zipOf({ "xl/vbaProject.bin": vbaProject({ Module1: "Beep\n" }) }));
    expect((await packIn(work)).leftOut).toEqual([]);
    work.append("a.docx.d/zipdoc-vba/Module1.bas", "Stop\n");
    expect(work.ok("pack", "a.docx.d").stderr).toMatch(/Module1.bas: .* not packed/);
    expect(Object.keys(partsOf(work.read("a.docx")))).toEqual(["xl/vbaProject.bin"]);
    await expect(unpackIn(work)).rejects.toThrow("--force");
  });

  it("needs -o for a folder of another name, outside that folder", () => {
    const work = sandbox().write("a.docx", zipOf({ a: "a" }));
    work.ok("unpack", "a.docx", "-o", "parts");
    expect(work.zipdoc("pack", "parts").stderr).toContain("with -o");
    expect(work.zipdoc("pack", "parts", "-o", "parts/b.docx").stderr).toContain("outside");
    work.ok("pack", "parts", "-o", "b.docx");
    expect(partsOf(work.read("b.docx"))).toEqual({ a: "a" });
  });
});

describeCorpus(["python3"], "real documents", () => {
  it.each(spread(corpusFiles("docs"), 25))(
    "%s comes back from its folder, unless the filter refuses it too",
    async (file) => {
      const document = readFileSync(join(CORPUS, file));
      const { refusal } = await clean(bufferSource(document));
      if (refusal) await expect(roundTrip(document)).rejects.toThrow(refusal.message);
      else expect(digestsOf(await roundTrip(document))).toEqual(digestsOf(document));
    },
  );
});
