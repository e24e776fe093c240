import { existsSync, lstatSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { rawZip, zipOf } from "../../scripts/samples/raw-zip.js";
import { vbaProject } from "../../scripts/samples/vba.js";
import { folderFiles } from "../../src/folder/layout.ts";
import { pack } from "../../src/folder/pack.ts";
import { writeFolder } from "../../src/folder/replace.ts";
import { unpack } from "../../src/folder/unpack.ts";
import { bufferSource } from "../../src/support/bytes.ts";
import { partsOf } from "../support/read-zip.js";
import { repository, sandbox } from "../support/sandbox.js";

const unpackIn = (work, options) => unpack(work.path("a.docx"), work.path("a.docx.d"), options);

async function unpacked(parts = { "a.xml": "<a/>" }) {
  const work = sandbox().write("a.docx", zipOf(parts));
  await unpackIn(work);
  return work;
}

describe("the folder format", () => {
  it("is frozen", async () => {
    const entries = [
      { name: "word/" },
      { name: "word/é.xml", data: "<a/>", comment: "two\nlines" },
      { name: "run", data: "x", mode: 0o100755 },
      { name: "link", data: "run", mode: 0o120777 },
      { name: "bad.xml", data: "<a>" },
      { name: ".git/nul.xml/a?b.", data: "y" },
      { name: "word/vbaProject.bin", data: vbaProject({ Module1: "Beep\n" }) },
    ];
    const files = await folderFiles(bufferSource(rawZip(entries, { comment: "Hi" })));
    expect(Object.fromEntries([...files].map(([path, data]) => [path, `${data}`]))).toEqual({
      ".zipdoc-manifest": `zipdoc folder 1
{"zipComment":"Hi"}
{"name":"word/","kind":"directory"}
{"name":"word/é.xml","comment":"two\\nlines"}
{"name":"run","kind":"executable"}
{"name":"link","kind":"symlink"}
{"name":"bad.xml","fault":"malformed"}
{"name":".git/nul.xml/a?b."}
{"name":"word/vbaProject.bin"}
`,
      ".gitattributes": "* -text -filter -ident !eol !working-tree-encoding\n",
      ".gitignore":
        "!*\n.DS_Store\n._*\nThumbs.db\ndesktop.ini\n*.orig\n*.rej\n*.bak\n*~\n.*.swp\n.#*\n~$*\n",
      "word/é.xml": "<a/>",
      run: "x",
      link: "run",
      "bad.xml": "<a>",
      "%2Egit/%6Eul%2Exml/a%3Fb%2E": "y",
      "word/vbaProject.bin": `${entries.at(-1).data}`,
      "zipdoc-vba/Module1.bas": 'Attribute VB_Name = "Module1"\nBeep\n',
    });
  });

  it("carries awkward names and line ends through git, whatever is configured", async () => {
    const names = [
      ...[".git/config", "a/.GIT", "git~1/x", "b/.git. /x", "c/.g\u200cit/x", ".gitmodules", "d/.gitignore"],
      ...[
        ".gitattributes",
        ".zipdoc-manifest",
        ".zipdoc-local/state.json",
        "zipdoc-vba/M.bas",
        "e//f",
        "./g",
      ],
      ...["aux.txt", "hh:i", ".DS_Store", "j.orig", "k~", "l.bin", "new\nline"],
    ];
    const parts = { ...Object.fromEntries(names.map((name) => [name, "$Id$\n"])), "m.xml": "<a>\r\n</a>" };
    const repo = repository({ install: false }).write("a.docx", zipOf(parts));
    for (const key of ["autocrlf", "protectHFS", "protectNTFS"])
      repo.git("config", "--global", `core.${key}`, "true");
    await unpackIn(repo);
    repo.commit({ ".gitignore": "*.docx\n*.bin\n", ".gitattributes": "* text eol=crlf ident\n" });
    expect(repo.git("ls-files")).not.toContain("/.zipdoc-local");

    const clone = repo.clone("clone");
    clone.ok("pack", "a.docx.d/");
    expect(Object.entries(partsOf(clone.read("a.docx")))).toEqual(Object.entries(parts));
    expect(clone.status()).toBe("");
  });
});

describe("unpack", () => {
  it("follows an edited document, removing parts that are gone but not an editor's backup", async () => {
    const work = await unpacked({ "a.xml": "<a/>", "media/b": "b" });
    await unpackIn(work.write("a.docx.d/a.xml~", "mine").write("a.docx", zipOf({ "a.xml": "<b/>" })));
    expect([work.text("a.docx.d/a.xml"), work.text("a.docx.d/a.xml~")]).toEqual(["<b/>", "mine"]);
    expect(existsSync(work.path("a.docx.d/media"))).toBe(false);
    expect(readdirSync(work.root)).toEqual(["a.docx", "a.docx.d"]);
  });

  it("needs force to replace hand edits, and keeps each earlier folder", async () => {
    const work = await unpacked();
    for (const edit of ["<one/>", "<two/>"]) {
      await expect(unpackIn(work.write("a.docx.d/a.xml", edit))).rejects.toThrow(/edits.*--force/);
      await unpackIn(work, { force: true });
    }
    const texts = ["", ".orig", ".2.orig"].map((suffix) => work.text(`a.docx.d${suffix}/a.xml`));
    expect(texts).toEqual(["<a/>", "<one/>", "<two/>"]);
  });

  it("needs force to replace a folder that it did not make", async () => {
    const work = sandbox()
      .write("a.docx", docx(["A"]))
      .write("a.docx.d/notes", "mine");
    await expect(unpackIn(work)).rejects.toThrow("was not made by zipdoc");
    await unpackIn(work, { force: true });
    expect(work.text("a.docx.d.orig/notes")).toBe("mine");
  });

  it("never replaces the folder that holds the document, or the current one", () => {
    const work = sandbox().write("in/a.docx", docx(["A"]));
    expect(work.zipdoc("unpack", "in/a.docx", "-o", "in/", "--force").stderr).toContain("holds in/a.docx");
    expect(work.folder("here").zipdoc("unpack", "../in/a.docx", "-o", ".", "--force").stderr).toContain(
      "inside",
    );
    expect(readdirSync(work.root)).toEqual(["here", "in"]);
  });

  it.each(["a.docx.d", "a.docx.d/word", "a.docx.d/.zipdoc-local"])(
    "does not write through a symlink at %s",
    async (link) => {
      const work = await unpacked({ "word/a.xml": "<a/>" });
      const outside = work.folder("outside");
      rmSync(work.path(link), { recursive: true });
      symlinkSync(outside.root, work.path(link));
      await expect(unpackIn(work)).rejects.toThrow("--force");
      await unpackIn(work, { force: true });
      expect(readdirSync(outside.root)).toEqual([]);
      expect(work.text("a.docx.d/word/a.xml")).toBe("<a/>");
    },
  );

  it("writes a symlink entry as a plain file", async () => {
    const work = sandbox().write("a.docx", zipOf({ link: "../a.docx" }, { mode: 0o120777 }));
    await unpackIn(work);
    expect(lstatSync(work.path("a.docx.d/link")).isFile()).toBe(true);
  });

  it.each([
    [["a.xml", "A.xml"], "collide"],
    [["word/a", "Word/b"], "collide"],
    [["\u00e9", "e\u0301"], "collide"],
    [["a", "a/b"], "collide"],
    [["a?", "a%3F"], "collide"],
    [["../a"], "not a plain relative path"],
  ])("refuses the names %j and writes nothing", async (names, reason) => {
    const work = sandbox().write("a.docx", rawZip(names.map((name) => ({ name }))));
    await expect(unpackIn(work)).rejects.toThrow(new RegExp(`a.docx: .*${reason}`));
    expect(readdirSync(work.root)).toEqual(["a.docx"]);
  });

  it("keeps the file of a VBA module inside the folder", async () => {
    const project = vbaProject({ "..\\M": "Beep\n" });
    const files = await folderFiles(
      bufferSource(zipOf({ "vbaProject.bin": project, "b/vbaProject.bin": project })),
    );
    expect([...files.keys()].slice(-2)).toEqual(["zipdoc-vba/..%5CM.bas", "zipdoc-vba/2/..%5CM.bas"]);
  });

  it("leaves the old folder when a write fails", async () => {
    const work = await unpacked();
    const files = new Map(["a.xml", "x".repeat(300)].map((path) => [path, Buffer.from("new")]));
    expect(() => writeFolder(work.path("a.docx.d"), files)).toThrow("cannot write");
    expect(work.text("a.docx.d/a.xml")).toBe("<a/>");
    expect(readdirSync(work.root)).toEqual(["a.docx", "a.docx.d"]);
  });

  it("searches directories, and carries on past a bad file", () => {
    const work = sandbox().write("bad.docx", "no zip").write("~$c.docx", "lock");
    for (const name of ["c.DOCX", "sub/d.odt", ".git/e.docx", "f.d/g.docx", "h.zip"])
      work.write(name, docx(["A"]));
    expect(work.zipdoc("unpack", ".")).toMatchObject({
      status: 2,
      stdout: "c.DOCX.d\nsub/d.odt.d\n",
      stderr: "zipdoc: bad.docx: not a zip file\n",
    });
  });

  it("puts several folders under -o, and refuses to give two documents the same one", () => {
    const work = sandbox();
    for (const name of ["x/a.docx", "x/sub/b.docx", "y/a.docx"]) work.write(name, docx([name]));
    const { status, stdout, stderr } = work.zipdoc("unpack", "x", "y/a.docx", "-o", "out");
    expect([status, stdout]).toEqual([2, "out/a.docx.d\nout/sub/b.docx.d\n"]);
    expect(stderr).toContain("is taken by x/a.docx");
  });

  it("does not count edits as saved that were packed into another document", async () => {
    const work = (await unpacked()).write("a.docx.d/a.xml", "<b/>");
    await pack(work.path("a.docx.d"), work.path("other.docx"));
    await expect(unpackIn(work)).rejects.toThrow("--force");
  });
});
