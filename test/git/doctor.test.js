import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { cleaned } from "../support/filters.js";
import { repository } from "../support/sandbox.js";

const DOCUMENT = docx(["Hello"]);

test("a healthy repository passes, and the trial leaves no object behind", () => {
  const repo = repository().commit({ "a.docx": DOCUMENT });
  repo.git("config", "diff.zipdoc.cachetextconv", "true");
  const objects = repo.git("count-objects");
  expect(repo.ok("doctor").stdout).not.toContain("FAULT");
  expect(repo.git("count-objects")).toBe(objects);
  expect(repo.git("for-each-ref", "refs/notes")).toBe("");
});

test.each([
  ["no config", (repo) => repo.git("config", "--remove-section", "filter.zipdoc")],
  ["does not work", (repo) => repo.git("config", "filter.zipdoc.process", "/gone/zipdoc filter-process")],
  ["diff driver zipdoc does", (repo) => repo.git("config", "diff.zipdoc.textconv", "cat")],
  ["diff driver zipdoc-xml does", (repo) => repo.git("config", "--remove-section", "diff.zipdoc-xml")],
  ["binary files differ", (repo) => repo.write(".gitattributes", "*.docx filter=zipdoc -text\n")],
  ["merge driver does", (repo) => repo.git("config", "merge.zipdoc.driver", "true")],
  ["merge driver does", (repo) => repo.git("config", "--remove-section", "merge.zipdoc")],
  ['sets "merge"', (repo) => repo.append(".gitattributes", "*.docx !merge\n")],
  ["no pattern", (repo) => repo.write(".gitattributes", "")],
  ['sets "text"', (repo) => repo.append(".gitattributes", "* text\n")],
  ['sets "binary"', (repo) => repo.append(".gitattributes", "*.docx binary\n")],
  ["shows as modified", async (repo) => repo.write("a.docx", await cleaned(DOCUMENT))],
])("finds and mends: %s", async (problem, breakIt) => {
  const repo = repository().commit({ "a.docx": DOCUMENT, "edited.docx": DOCUMENT });
  const edit = docx(["An edit that must stay unstaged"]);
  await breakIt(repo.write("edited.docx", edit));
  const index = repo.git("ls-files", "--stage");

  expect(repo.zipdoc("doctor")).toMatchObject({ status: 1, stdout: expect.stringContaining(problem) });
  expect(repo.ok("doctor", "--fix").stdout).toContain("fixed");
  expect(repo.zipdoc("doctor").status).toBe(0);
  expect(repo.git("ls-files", "--stage")).toBe(index);
  expect(repo.read("edited.docx")).toEqual(edit);
  expect(repo.status()).not.toContain("a.docx");
});

test("a filter that runs but does nothing is a fault", () => {
  const repo = repository();
  repo.git("config", "--remove-section", "filter.zipdoc");
  repo.git("config", "filter.zipdoc.clean", "cat");
  expect(repo.zipdoc("doctor").stdout).toContain("it did not store the document");
});

test("lock files and unfiltered blobs are explained, and --fix stages nothing", () => {
  const repo = repository({ install: false }).commit({ "a.docx": DOCUMENT, "~$a.docx": "lock" });
  repo.ok("install");
  const { status, stdout } = repo.zipdoc("doctor", "--fix");
  expect(status).toBe(1);
  expect(stdout).toMatch(/~\$a.docx is an editor's lock file.*a.docx was committed unfiltered/s);
  expect(repo.git("diff", "--cached", "--name-only")).toBe("");
});

test("the command for a lock file has no quotes that cmd lacks, and removes that file alone", () => {
  const locks = [".~lock.a b.odt#", "sub/~$[1].docx", "~$a.docx"];
  const repo = repository().commit(Object.fromEntries([...locks, "~xa.docx"].map((name) => [name, "text"])));
  const commands = repo.zipdoc("doctor").stdout.match(/git rm .*/g);
  expect(commands.join()).not.toContain("'");
  const removed = commands.map((command) => repo.must("sh", ["-c", command]).stdout);
  expect(removed).toEqual(locks.map((name) => `rm '${name}'\n`));
});
