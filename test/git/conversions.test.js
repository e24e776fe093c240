import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { cleaned } from "../support/filters.js";
import { partsOf } from "../support/read-zip.js";
import { repository } from "../support/sandbox.js";

const text = (word) => `<?xml version="1.0"?>\r\n<a>$Id$ $Id: kept $ ${word}\n\r\r\n\r\n</a>`;
const version = (word) => zipOf({ "a.xml": text(word) });

test.each([
  [".gitattributes", "* text eol=lf", "-text"],
  [".gitattributes", "* !text eol=crlf", "-text"],
  [".gitattributes", "* !text crlf=input", "-text"],
  [".gitattributes", "* ident", "-ident"],
  [".gitattributes", "*.docx working-tree-encoding=ISO-8859-1", "!working-tree-encoding"],
  ["sub/.gitattributes", "* text", "-text"],
  [".git/info/attributes", "* text", "-text"],
])("git add stops at %s with %s, and doctor cures it", async (file, line, cure) => {
  const repo = repository().write("sub/a.docx", version("one"));
  repo.write(file, `${file === ".gitattributes" ? repo.text(file) : ""}${line}\n`);
  const { status, stderr } = repo.tryGit("add", "-A");
  expect(status).not.toBe(0);
  expect(stderr).toMatch(new RegExp(`sub/a.docx: .*"zipdoc doctor --fix".*"${cure}"`));
  expect(repo.git("ls-files", "sub")).toBe("");

  repo.ok("doctor", "--fix");
  expect(repo.commit().blob("HEAD:sub/a.docx")).toEqual(await cleaned(version("one")));
});

test.each(["* text=auto", "* text=auto eol=crlf", "* eol=crlf", "* crlf"])(
  "%s harms no document, and stops nothing",
  async (line) => {
    const repo = repository().append(".gitattributes", `${line}\n`);
    repo.git("config", "core.autocrlf", "true");
    expect(repo.commit({ "a.docx": version("one") }).blob(":a.docx")).toEqual(await cleaned(version("one")));
    repo.ok("doctor");
  },
);

test("under a text line, unedited documents stay whole and unmodified, and checkout works", () => {
  const repo = repository().commit({ "a.docx": version("one") });
  const blob = repo.git("rev-parse", ":a.docx");
  repo.append(".gitattributes", "*.docx text eol=crlf\n").touch("a.docx");
  expect(repo.status()).toBe(" M .gitattributes");
  repo.touch("a.docx");
  expect(repo.commit().git("rev-parse", ":a.docx")).toBe(blob);

  rmSync(repo.path("a.docx"));
  repo.git("checkout", "a.docx");
  expect(partsOf(repo.read("a.docx"))).toEqual({ "a.xml": text("one") });
});

test("under a text line, an edit shows in status and diff, and cannot be committed", async () => {
  const sameSize = (word) => zipOf({ "a.xml": text(word) }, { method: 0 });
  const repo = repository().commit({ "a.docx": sameSize("one") });
  repo.append(".gitattributes", "* text\n").write("a.docx", sameSize("two")).touch("a.docx");
  expect(repo.status()).toContain(" M a.docx");
  expect(repo.git("diff", "a.docx")).toMatch(/^\+.*two/m);
  expect(repo.tryGit("commit", "-am", "Edit").stderr).toContain('"-text"');
  expect(repo.tryGit("stash").status).not.toBe(0);
  expect(repo.read("a.docx")).toEqual(sameSize("two"));
  expect(repo.blob(repo.git("hash-object", "-w", "a.docx"))).toEqual(await cleaned(sameSize("two")));
});

test("doctor gives our diff back in a subfolder, and takes no file from another merge driver", () => {
  const repo = repository().append(".gitattributes", "*.slx binary\nown/*.slx merge=mlAutoMerge\n");
  repo.write("models/.gitattributes", "* binary merge=mlAutoMerge\n");
  repo.commit({ "models/a.slx": version("one"), "own/a.slx": version("one") }).ok("doctor", "--fix");
  const drivers = (path) => ["diff", "merge"].map((name) => repo.attribute(name, path)).join();
  expect(["a.slx", "own/a.slx", "models/a.slx"].map(drivers)).toEqual([
    "zipdoc,zipdoc",
    "zipdoc,mlAutoMerge",
    "zipdoc,mlAutoMerge",
  ]);
});
