import { readdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { png } from "../../scripts/samples/png.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { changedLines } from "../support/diffs.js";
import { cleaned } from "../support/filters.js";
import { describeWith } from "../support/programs.js";
import { LAUNCHER, sandbox } from "../support/sandbox.js";

const [OLD, NEW] = [docx(["Hello", "An idea"]), docx(["Hello", "An idea again"])];
const RESAVED = docx([
  "Hello",
  '<w:p w:rsidR="00AB12CD"><w:r><w:t>An id</w:t></w:r><w:r><w:t>ea</w:t></w:r></w:p>',
]);

const twoFiles = () => sandbox().write("old.docx", OLD).write("foo.docx", NEW);

test("two files are compared by word, and only --exit-code makes that a finding", () => {
  const folder = twoFiles();
  const { stdout } = folder.ok("diff", "old.docx", "foo.docx");
  expect(stdout).toContain("An idea{+ again+}");
  expect(stdout).not.toContain("renamed");
  expect(folder.zipdoc("diff", "--exit-code", "old.docx", "foo.docx")).toMatchObject({ status: 1, stdout });
  expect(folder.zipdoc("diff", "--quiet", "--", "old.docx", "foo.docx")).toMatchObject({
    status: 1,
    stdout: "",
  });
});

test("a file that was only saved again is no difference", async () => {
  const folder = twoFiles()
    .write("resaved.docx", RESAVED)
    .write("stored.docx", await cleaned(OLD));
  for (const args of [["resaved.docx"], ["resaved.docx", "--stat"], ["stored.docx", "--xml"]])
    expect(folder.ok("diff", "--exit-code", "old.docx", ...args).stdout).toBe("");
});

test("a workbook's change has its address", () => {
  const book = (rent) =>
    xlsx({
      Budget: [
        ["Item", "Cost"],
        ["Rent", rent],
        ["Food", 5],
      ],
    });
  const folder = sandbox().write("a", book(10)).write("b", book(12));
  expect(folder.ok("diff", "a", "b").stdout).toContain("Budget!B2 (Rent, Cost): 10 → 12");
});

test("--xml is a unified diff of each part", () => {
  const { stdout } = twoFiles().ok("diff", "--xml", "old.docx", "foo.docx");
  expect(stdout).toMatch(/^--- old.docx\/word\/document.xml\n\+\+\+ foo.docx\/word\/document.xml\n@@ /);
  expect(changedLines(stdout)).toEqual(["-<w:t>An idea</w:t>", "+<w:t>An idea again</w:t>"]);
});

test("--html writes a page, and --stat counts", () => {
  const folder = twoFiles();
  expect(folder.ok("diff", "old.docx", "foo.docx", "--stat", "--html", "out.html").stdout).toBe(
    " old.docx → foo.docx | 2 +-\n 1 file changed, 1 insertion(+), 1 deletion(-)\n",
  );
  expect(folder.text("out.html")).toMatch(/^<!doctype html>.*again/is);
});

test.each([
  [[], false],
  [["--color"], true],
  [["--color=always", "--xml"], true],
  [["--color", "--no-color"], false],
  [["--color=never"], false],
])("colour in a pipe with %j: %s", (flags, hasColour) => {
  expect(
    twoFiles()
      .ok("diff", ...flags, "old.docx", "foo.docx")
      .stdout.includes("\x1b["),
  ).toBe(hasColour);
});

describeWith(["script"], "a terminal", () => {
  // The flags are those of util-linux.
  test.runIf(process.platform === "linux")("gets colour, unless NO_COLOR is set", () => {
    const folder = twoFiles();
    const command = `"${process.execPath}" "${LAUNCHER}" diff old.docx foo.docx`;
    const onTerminal = (env) => folder.must("script", ["-qec", command, "/dev/null"], { env }).stdout;
    expect(onTerminal({})).toContain("\x1b[");
    expect(onTerminal({ NO_COLOR: "1" })).toContain("{+ again+}");
  });
});

test("--tool gets the two text views as arguments, and they are removed afterwards", () => {
  const name = "$(touch pwned) 'x'.docx";
  const folder = twoFiles().write(name, NEW);
  const env = { TMPDIR: folder.folder("../tmp").root };
  const { stdout } = folder.must(
    process.execPath,
    [LAUNCHER, "diff", "--tool", "diff -u", "old.docx", name],
    { env },
  );
  expect(changedLines(stdout)).toEqual(["-An idea", "+An idea again"]);
  expect(readdirSync(folder.root)).not.toContain("pwned");
  expect(readdirSync(env.TMPDIR)).toEqual([]);
});

test("directories are paired by name, with files of every kind", () => {
  const folder = sandbox();
  const [before, after] = [folder.folder("a"), folder.folder("b")];
  before
    .write("sub/edited.docx", OLD)
    .write("resaved.docx", OLD)
    .write("notes.txt", "one\n")
    .write("logo.png", png(1));
  after
    .write("sub/edited.docx", NEW)
    .write("resaved.docx", RESAVED)
    .write("notes.txt", "two\n")
    .write("logo.png", png(2));
  before.write("gone.docx", docx(["Nothing like the other"])).write("from.bin", "\0\x01");
  after
    .write("new\x1b.docx", docx(["Fresh"]))
    .write("to.bin", "\0\x01")
    .write(".git/index", "x");
  symlinkSync("..", after.path("loop"));
  expect(folder.ok("diff", "a", "b").stdout.match(/^=== .*/gm)).toEqual([
    "=== gone.docx (deleted)",
    "=== logo.png",
    "=== loop (added)",
    "=== new\\x1b.docx (added)",
    "=== notes.txt",
    "=== sub/edited.docx",
    "=== to.bin (renamed from from.bin)",
  ]);
  expect(folder.ok("diff", "a/notes.txt", "b").stdout).toContain("two");
});

test.each([
  [["old.docx", "gone.docx"], "gone.docx: no such file"],
  [["old.docx"], "not a git repository"],
  [["--tool", "no-such-tool", "old.docx", "foo.docx"], 'cannot start "no-such-tool"'],
  [["--html", "no/out.html", "old.docx", "foo.docx"], "cannot write no/out.html"],
  [["--xml", "--stat", "old.docx", "foo.docx"], "cannot be used with"],
])("diff %j is an error", (args, message) => {
  expect(twoFiles().zipdoc("diff", ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("without git, two files are compared and a missing one is named", () => {
  const folder = twoFiles();
  const diff = (...args) =>
    folder.run(process.execPath, [LAUNCHER, "diff", ...args], { env: { PATH: folder.root } });
  expect(diff("--", "old.docx", "foo.docx").stdout).toContain("An idea{+ again+}");
  for (const [args, message] of [
    [["old.docx", "missing.docx"], "missing.docx: no such file"],
    [["--", "passé.docx", "foo.docx"], "passé.docx: no such file"],
    [["HEAD"], "cannot run git"],
  ])
    expect(diff(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("--tool runs in the current folder, in git's sh if PATH has none, and in PATH's if there is no git", () => {
  const repo = sandbox();
  repo.git("init");
  const sub = repo
    .folder("sub dir")
    .write("a.docx", docx(["one"]))
    .write("b.docx", docx(["two"]));
  for (const program of ["git", "sh"]) {
    const bin = repo.folder(`only-${program}`);
    symlinkSync(repo.must("sh", ["-c", `command -v ${program}`]).stdout.trim(), bin.path(program));
    const args = [LAUNCHER, "diff", "--tool", 'f() { echo "$# $PWD"; }; f', "a.docx", "b.docx"];
    expect(sub.must(process.execPath, args, { env: { PATH: bin.root } }).stdout).toBe(`2 ${sub.root}\n`);
  }
});
