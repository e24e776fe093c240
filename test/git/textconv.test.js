import { existsSync, readdirSync, statSync, truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { passwordProtectedOffice } from "../support/compound-file.js";
import { changedLines } from "../support/diffs.js";
import { repository } from "../support/sandbox.js";

const FILLER = ["One.", "Two.", "Three.", "Four."];
const report = (sentence) => docx(["# Introduction", "Hello.", "# Plans", ...FILLER, sentence, "The end."]);
const [OLD, NEW] = [report("An idea."), report("A much better idea.")];
const EDIT = ["-An idea.", "+A much better idea."];

test("diff, log and show give one line out and one in, under the heading", () => {
  const repo = repository().commit({ "a.docx": OLD }).write("a.docx", NEW);
  const outputs = [repo.git("diff")];
  repo.commit();
  outputs.push(repo.git("log", "-p", "-1"), repo.git("show"));
  for (const output of outputs) {
    expect(changedLines(output)).toEqual(EDIT);
    expect(output).toMatch(/^@@ .* @@ # Plans$/m);
  }
  expect(repo.git("for-each-ref", "refs/notes")).toBe("");
});

test("blame names the commit of each paragraph", () => {
  const repo = repository().commit({ "a.docx": OLD }).commit({ "a.docx": NEW });
  const lines = repo.git("blame", "-s", "-l", "a.docx").split("\n");
  const commitOf = (text) => lines.find((line) => line.endsWith(text)).split(" ")[0];
  expect(commitOf("A much better idea.")).toBe(repo.git("rev-parse", "HEAD"));
  expect(commitOf("The end.")).toBe(repo.git("rev-parse", "HEAD~"));
});

test("a hunk in a workbook names its sheet", () => {
  const book = (amount) =>
    xlsx({ Notes: [["x"]], Budget: [...FILLER.map((word) => [word]), ["Rent", amount]] });
  const repo = repository()
    .commit({ "a.xlsx": book(10) })
    .write("a.xlsx", book(12));
  expect(repo.git("diff")).toMatch(/^@@ .* @@ # Sheet: Budget$/m);
});

test.each(["--help.docx", "-", "$(touch pwned) é'.DOCX"])("a file called %s is shown", (name) => {
  const repo = repository()
    .append(".gitattributes", "- diff=zipdoc\n")
    .commit({ [name]: OLD });
  expect(changedLines(repo.write(name, NEW).git("diff"))).toEqual(EDIT);
});

test.each([
  ["empty", Buffer.alloc(0)],
  ["password", passwordProtectedOffice()],
  ["damaged", OLD.subarray(0, 600)],
])("a file that cannot be read is one line in both drivers: %s", (word, content) => {
  const repo = repository()
    .commit({ "a.docx": docx(["Hello."]) })
    .commit({ "a.docx": content });
  const addedLines = () => changedLines(repo.git("show")).filter((line) => line.startsWith("+"));
  expect(addedLines()).toEqual([expect.stringMatching(new RegExp(word, "i"))]);
  repo.append(".gitattributes", "*.docx diff=zipdoc-xml\n");
  expect(addedLines()).toEqual([expect.stringMatching(new RegExp(word, "i"))]);
});

test.each([
  ["zip", OLD, 2 ** 30 + 1],
  ["text", "a line\n", 2 ** 24 + 1],
])("a %s file too large for memory is one line", (_, start, size) => {
  const repo = repository().write("a.doc", start);
  truncateSync(repo.path("a.doc"), size);
  const textconv = repo.git("config", "diff.zipdoc.textconv");
  expect(repo.must("sh", ["-c", `${textconv} a.doc`]).stdout).toMatch(/^File of .* too large to read.*\n$/);
});

test("diff=zipdoc-xml shows the XML, under the part's name", () => {
  const repo = repository().append(".gitattributes", "*.docx diff=zipdoc-xml\n").commit({ "a.docx": OLD });
  const output = repo.write("a.docx", NEW).git("diff");
  expect(output).toMatch(/^@@ .* @@ word\/document.xml$/m);
  expect(output).toMatch(/^- +<w:t>An idea.<\/w:t>\n\+ +<w:t>A much better idea.<\/w:t>$/m);
});

describe("the cache of texts", () => {
  const CACHE = ".git/zipdoc/texts";
  const entriesOf = (repo) => readdirSync(repo.path(CACHE)).map((name) => `${CACHE}/${name}`);
  const edited = () => repository().commit({ "a.docx": OLD }).write("a.docx", NEW);

  test("is written once for each version", () => {
    const repo = edited();
    const writeTimes = () => entriesOf(repo).map((entry) => statSync(repo.path(entry)).mtimeMs);
    const [diff, times] = [repo.git("diff"), writeTimes()];
    expect(times).toHaveLength(2);
    expect([repo.git("diff"), writeTimes()]).toEqual([diff, times]);
  });

  test("hides no change when its entries are cut short or swapped", () => {
    const repo = edited();
    repo.git("diff");
    const [first, second] = entriesOf(repo);
    expect(changedLines(repo.write(first, repo.read(second)).git("diff"))).toEqual(EDIT);
    for (const entry of [first, second]) truncateSync(repo.path(entry), 40);
    expect(changedLines(repo.git("diff"))).toEqual(EDIT);
  });

  test("drops the oldest entries past a hundred", () => {
    const repo = edited();
    for (let number = 0; number < 120; number++) repo.write(`${CACHE}/old${number}`, "text");
    repo.git("diff");
    expect(entriesOf(repo)).toHaveLength(100);
    expect(entriesOf(repo).filter((entry) => !entry.includes("old"))).toHaveLength(2);
  });

  test("is deleted by uninstall, in every work tree", () => {
    const repo = edited();
    repo.git("worktree", "add", "../linked");
    for (const workTree of [repo, repo.folder("../linked")]) workTree.git("show");
    const caches = [CACHE, ".git/worktrees/linked/zipdoc/texts"];
    const remaining = () => caches.filter((cache) => existsSync(repo.path(cache)));
    expect(remaining()).toEqual(caches);
    repo.ok("uninstall");
    expect(remaining()).toEqual([]);
  });

  test("is done without where it cannot be written", () => {
    expect(changedLines(edited().write(CACHE, "a file in the way").git("diff"))).toEqual(EDIT);
  });
});
