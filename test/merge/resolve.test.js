import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { odt } from "../../scripts/samples/odf.js";
import { ods } from "../../scripts/samples/ods.js";
import { pptx } from "../../scripts/samples/pptx.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { convert } from "../support/libreoffice.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { LAUNCHER, repository, sandbox } from "../support/sandbox.js";

const VERSIONS = [
  ["rent", 10, "food", 20],
  ["rent", 11, "food", 21],
  ["rent", 12, "food", 22],
];
const asLines = ([a, b, c, d]) => [`${a} is ${b}`, `${c} is ${d}`];
const asRows = ([a, b, c, d]) => ({
  S: [
    [a, b],
    [c, d],
  ],
});
const FORMATS = {
  docx: (values) => docx(asLines(values)),
  odt: (values) => odt(asLines(values)),
  xlsx: (values) => xlsx(asRows(values)),
  ods: (values) => ods(asRows(values)),
  pptx: (values) =>
    pptx(asLines(values).map((line, index) => ({ id: 256 + index, title: `Part ${index}`, body: [line] }))),
};

/** A merge of the branch topic that has stopped at two conflicts in the file. */
function conflicted(extension = "docx") {
  const name = `a.${extension}`;
  const [base, ours, theirs] = VERSIONS.map(FORMATS[extension]);
  const repo = repository().commit({ [name]: base });
  repo.git("checkout", "-b", "topic");
  repo.commit({ [name]: theirs }).git("checkout", "main");
  expect(repo.commit({ [name]: ours }).tryGit("merge", "topic").status).toBe(1);
  return repo;
}

const numbersIn = (repo, name = "a.docx") =>
  repo
    .ok("show", name)
    .stdout.replace(/\{#\w+\}/g, "")
    .match(/\b\d\d\b/g);

test.each(Object.keys(FORMATS))(
  "the conflicts of a %s are listed, settled one by one, and checked for",
  (extension) => {
    const [repo, name] = [conflicted(extension), `a.${extension}`];
    const listed = () => JSON.parse(repo.ok("resolve", "--list", "--json").stdout).files;
    const values = (base, ours, theirs) =>
      Object.fromEntries(
        Object.entries({ base, ours, theirs }).map(([side, value]) => [side, expect.stringContaining(value)]),
      );
    expect(listed()).toMatchObject([
      { path: name, conflicts: [{ number: 1, ...values("10", "11", "12") }, { number: 2 }] },
    ]);

    expect(repo.zipdoc("resolve", "--take", "1=theirs").status).toBe(1);
    expect(listed()).toMatchObject([{ conflicts: [{ number: 2, ...values("20", "21", "22") }] }]);
    expect(repo.zipdoc("resolve", "--check")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(name),
    });
    repo.ok("resolve", "--take", "2=ours", name);
    expect(numbersIn(repo, name)).toEqual(["12", "21"]);
    repo.ok("resolve", "--check");
    expect(repo.status()).toBe(`UU ${name}`);
  },
);

test("marks name the branches", () => {
  const authors = partsOf(conflicted().read("a.docx"))["word/document.xml"].match(/(?<=author=")[^"]+/g);
  expect([...new Set(authors)]).toEqual(["ours (main)", "theirs (topic)"]);
});

test("a file that was edited after the merge is kept as a copy", () => {
  const repo = conflicted().write("a.docx", docx(["by hand 99"]));
  expect(repo.ok("resolve", "--take", "1=ours,2=ours").stderr).toContain("a.docx.orig");
  expect([numbersIn(repo), numbersIn(repo, "a.docx.orig")]).toEqual([["11", "21"], ["99"]]);
});

test("a wrong number changes nothing, and a merge that is made again starts afresh", () => {
  const repo = conflicted();
  const before = repo.read("a.docx");
  expect(repo.zipdoc("resolve", "--take", "1=ours,7=ours")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no conflict 7"),
  });
  expect(repo.read("a.docx")).toEqual(before);
  repo.ok("resolve", "--take", "1=ours,2=ours");
  repo.git("merge", "--abort");
  repo.tryGit("merge", "topic");
  expect(repo.ok("resolve", "--list").stdout).toMatch(/^1\. .*^2\. /ms);
});

test("a document that was committed with its marks fails the check and doctor", () => {
  const repo = conflicted().commit();
  expect(repo.zipdoc("resolve", "--check", ".").status).toBe(1);
  expect(repo.zipdoc("doctor").stdout).toContain("a.docx still holds a merge conflict");
});

test("git difftool can use zipdoc, and no default tool is set", () => {
  const repo = repository()
    .commit({ "a.docx": docx(["one two"]) })
    .write("a.docx", docx(["one three"]));
  expect(repo.git("difftool", "-y", "--tool", "zipdoc")).toContain("[-two-]{+three+}");
  expect(repo.text(".git/config")).not.toMatch(/^\s*(gui)?tool =/m);
});

/** Runs a command on a pseudo-terminal, and types an answer at each prompt. */
const IN_TERMINAL = `
import os, pty, sys
answers, seen = sys.argv[1].split(","), b""
pid, terminal = pty.fork()
if pid == 0: os.execvp(sys.argv[2], sys.argv[2:])
typed = 0
while True:
    try: chunk = os.read(terminal, 4096)
    except OSError: break
    if not chunk: break
    seen += chunk
    if typed < min(seen.count(b"[q]uit?"), len(answers)):
        os.write(terminal, answers[typed].encode() + b"\\r")
        typed += 1
sys.stdout.buffer.write(seen)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;

describeWith(["python3"], "in a terminal", () => {
  test("resolve shows each conflict, asks again after a typo, and leaves a skipped one marked", () => {
    const repo = conflicted();
    const { status, stdout } = repo.run("python3", [
      "-c",
      IN_TERMINAL,
      "x,t,s",
      process.execPath,
      LAUNCHER,
      "resolve",
    ]);
    expect(stdout).toMatch(/base: +10.*ours: +11.*theirs: +12.*1 conflict left/s);
    expect([status, numbersIn(repo)]).toEqual([1, ["12", "21", "22"]]);
  });

  test("git mergetool stages the file once all is settled", () => {
    const repo = conflicted();
    repo.git("config", "mergetool.keepBackup", "false");
    repo.must("python3", ["-c", IN_TERMINAL, "o,t", "git", "mergetool", "--tool", "zipdoc"]);
    expect([repo.status(), numbersIn(repo)]).toEqual(["M  a.docx", ["11", "22"]]);
    expect(existsSync(repo.path("a.docx.orig"))).toBe(false);
  });
});

describeWith(["soffice"], "after a save in LibreOffice", () => {
  test.each(Object.entries(FORMATS))("the marks in a %s are still found", async (extension, build) => {
    const name = `a.${extension}`;
    const folder = sandbox().write(name, (await merged(...VERSIONS.map(build))).bytes);
    folder.write(`saved.${extension}`, convert(folder, extension, [name])(name));
    expect(folder.zipdoc("resolve", "--check", `saved.${extension}`).status).toBe(1);
  });
});
