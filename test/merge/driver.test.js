import { join } from "node:path";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { writeConfig } from "../../src/git/setup/config.ts";
import { condaEnvironment } from "../support/conda.js";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { isStored, partsOf } from "../support/read-zip.js";
import { LAUNCHER, repository, sandbox } from "../support/sandbox.js";
import { readableLines } from "../support/text-view.js";

const FILE = "report.docx";
/** A document with a paragraph for each word. */
const words = (text) => docx(text.split(" "));
const textOf = async (bytes) => (await readableLines(bytes)).join(" ");

/** `main` is checked out with ours, and `topic` has theirs. */
function diverged({
  ours = "ONE two three",
  theirs = "one two THREE",
  file = FILE,
  repo = repository(),
} = {}) {
  repo.commit({ [file]: words("one two three") }).git("checkout", "-b", "topic");
  repo.commit({ [file]: words(theirs) }).git("checkout", "main");
  return repo.commit({ [file]: words(ours) });
}

async function expectMerged(repo, text = "ONE two THREE", file = FILE) {
  expect(await textOf(repo.read(file))).toBe(text);
  repo.touch(file);
  expect(repo.status()).toBe("");
}

test.each(["merge", "rebase", "cherry-pick"])(
  "git %s keeps both edits, in the stored form",
  async (command) => {
    const repo = diverged();
    repo.git(command, "topic");
    await expectMerged(repo);
    expect(isStored(repo.read(FILE))).toBe(false);
    expect(repo.pipe(repo.read(FILE), "clean").bytes).toEqual(repo.blob(`HEAD:${FILE}`));
  },
);

test("git revert undoes an earlier edit and keeps a later one", async () => {
  const repo = diverged().commit({ [FILE]: words("ONE two THREE") });
  repo.git("revert", "--no-edit", "HEAD~");
  await expectMerged(repo, "one two THREE");
});

test("git stash pop merges into a newer version", async () => {
  const repo = repository().commit({ [FILE]: words("one two three") });
  repo.write(FILE, words("one two THREE")).git("stash");
  repo.commit({ [FILE]: words("ONE two three") }).git("stash", "pop");
  expect(await textOf(repo.read(FILE))).toBe("ONE two THREE");
});

/** Merges each branch into the other, and commits the given text on each. */
function crissCross(repo, ours, theirs) {
  const main = repo.git("rev-parse", "main");
  repo.tryGit("merge", "topic");
  repo.commit({ [FILE]: words(ours) }).git("checkout", "topic");
  repo.tryGit("merge", main);
  repo.commit({ [FILE]: words(theirs) }).git("checkout", "main");
  expect(repo.git("merge-base", "--all", "main", "topic").split("\n")).toHaveLength(2);
  return repo;
}

test("a criss-cross merge keeps an edit that undoes one of the ancestors'", async () => {
  const repo = crissCross(diverged(), "one two THREE", "ONE two FOUR");
  repo.git("merge", "topic");
  await expectMerged(repo, "one two FOUR");
});

test("a criss-cross in which each side settled a conflict its own way is a conflict", async () => {
  const [ours, theirs] = ["mine two three", "yours two three"];
  const repo = crissCross(diverged({ ours, theirs }), ours, theirs);
  expect(repo.tryGit("merge", "topic").stderr).toContain("several common ancestors");
  expect(repo.status()).toBe(`UU ${FILE}`);
  expect(await textOf(repo.read(FILE))).toBe(ours);
});

test.each(["-o it's $(touch x) `touch x` %A.docx", 'sub dir/Übersicht "é";\n.DOCX'])(
  "the name %j stays a name",
  async (file) => {
    const repo = diverged({ file });
    repo.git("merge", "topic");
    await expectMerged(repo, "ONE two THREE", file);
    expect(isStored(repo.blob(`HEAD:${file}`))).toBe(true);
  },
);

test("zipdoc may be installed under a path that looks like git's placeholders", async () => {
  const repo = diverged();
  const tools = repo.folder("../100%A %P");
  const script = tools.write("start.mjs", `import ${JSON.stringify(LAUNCHER)};`).path("start.mjs");
  const git = {
    run: (args) => repo.git(...args),
    attempt: (args) => repo.tryGit(...args),
  };
  writeConfig(git, "local", { node: process.execPath, launcher: script }, true);
  repo.git("merge", "topic");
  await expectMerged(repo);
});

test("the result follows the path's tidy rules", async () => {
  const repo = repository();
  repo.ok("track", "--tidy", "all", "*.docx");
  diverged({ repo }).git("merge", "topic");
  await expectMerged(repo);
  const blob = repo.blob(`HEAD:${FILE}`);
  expect(partsOf(blob)["word/document.xml"]).toMatch(/\n\s*<w:p>/);
  repo.ok("normalize", "--check");
});

test("blobs that were committed without zipdoc merge too", async () => {
  const repo = diverged({ repo: repository({ install: false }) });
  repo.ok("install");
  repo.commit().git("merge", "topic");
  await expectMerged(repo);
});

test("a document over the path's size limit is a conflict that says so", () => {
  const repo = diverged().append(".gitattributes", "*.docx zipdoc-max-size=1K\n").commit();
  expect(repo.tryGit("merge", "topic")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("size limit"),
  });
});

test("two different documents under one new name conflict, and ours stays", async () => {
  const repo = repository();
  repo.git("checkout", "-b", "topic");
  repo.commit({ [FILE]: words("theirs") }).git("checkout", "main");
  expect(repo.commit({ [FILE]: words("ours") }).tryGit("merge", "topic").stderr).toContain(
    "both sides added",
  );
  expect(repo.status()).toBe(`AA ${FILE}`);
  expect(await textOf(repo.read(FILE))).toBe("ours");
});

const CLASH = { ours: "mine two three", theirs: "yours two THREE" };

test("the printed commands settle a conflict for theirs, and keep the edits that merged", async () => {
  const file = "sub/it's.docx";
  const repo = diverged({ ours: "mine TWO three", theirs: "yours two THREE", file });
  const { stderr } = repo.tryGit("merge", "topic");
  const [redo, add] = [/zipdoc (merge --theirs -- .*\S) {3}/, /git add .*/].map((command) =>
    command.exec(stderr),
  );
  repo.must("sh", ["-c", `"$0" "$1" ${redo[1]} && ${add[0]}`, process.execPath, LAUNCHER]);
  repo.git("commit", "--no-edit");
  await expectMerged(repo, "yours TWO THREE", file);
});

test("a file can be merged afresh from a subfolder, but only while git has a conflict in it", async () => {
  const repo = diverged({ ...CLASH, file: `sub/${FILE}` });
  const sub = repo.folder("sub");
  expect(sub.zipdoc("merge", FILE)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no conflict"),
  });
  repo.tryGit("merge", "topic");
  sub.ok("merge", "--ours", FILE);
  expect(await textOf(sub.read(FILE))).toBe("mine two THREE");
  expect(isStored(sub.read(FILE))).toBe(false);
});

test("uninstall removes the merge drivers", () => {
  const repo = repository();
  repo.ok("uninstall");
  expect(repo.git("config", "--local", "--list")).not.toContain("merge.");
});

/** Options that make each zipdoc process with this argument run `code` as it starts. */
function sabotaged(repo, argument, code) {
  const script = `if (process.argv.includes("${argument}")) { ${code} }`;
  const path = repo.write("../sabotage.cjs", script).path("../sabotage.cjs");
  return { env: { NODE_OPTIONS: `--require="${path}"` } };
}
const KILL = 'process.kill(process.pid, "SIGKILL")';

function crashTests(findGit) {
  test.each([
    ["merge", "the merge crashed"],
    ["merge-process", "the merge was killed"],
  ])("killing zipdoc %s leaves a conflict that can be merged afresh", async (command, message) => {
    const repo = diverged();
    const { status, stderr } = repo.run(findGit(), ["merge", "topic"], sabotaged(repo, command, KILL));
    expect(stderr).toContain(`zipdoc: ${FILE}: ${message}`);
    expect([status, repo.status()]).toEqual([1, `UU ${FILE}`]);
    repo.ok("merge", FILE);
    expect(await textOf(repo.read(FILE))).toBe("ONE two THREE");
  });

  test("a crash in merging the ancestors is a conflict, and does not make one of them the base", () => {
    const repo = crissCross(diverged(), "one two three", "ONE two THREE");
    const { stderr } = repo.run(findGit(), ["merge", "topic"], sabotaged(repo, "--virtual-base", KILL));
    expect(stderr).toContain("several common ancestors");
    expect(repo.status()).toBe(`UU ${FILE}`);
  });
}

describeWith(["git"], "the system's git", () => crashTests(() => "git"));
describeWith(["micromamba"], "the newest git", () =>
  crashTests(() => join(condaEnvironment("git"), "bin", "git")),
);

test("a merge that runs out of memory says so in one line, and writes nothing", () => {
  const long = (edited) =>
    docx(Array.from({ length: 40_000 }, (_, at) => `${at === edited ? "Edit" : "Line"} ${at}`));
  const ours = long(5);
  const folder = sandbox().write("base.docx", long()).write(FILE, ours).write("theirs.docx", long(900));
  const args = ["--max-old-space-size=24", LAUNCHER, "merge", "base.docx", FILE, "theirs.docx"];
  const { status, stderr } = folder.run(process.execPath, args);
  expect(stderr).toMatch(/^zipdoc: report.docx: the merge ran out of memory.*NODE_OPTIONS.*\n$/);
  expect([status, folder.read(FILE).equals(ours)]).toEqual([2, true]);
});

describeWith(["soffice"], "a conflicted work file", () => {
  test("opens, with both versions and the edits that merged", () => {
    const repo = diverged(CLASH);
    expect(repo.tryGit("merge", "topic").status).toBe(1);
    expect(repo.status()).toBe(`UU ${FILE}`);
    const opened = convert(repo, "fodt", [FILE])(FILE).toString();
    for (const text of ["mine", "yours", "THREE", "<text:insertion>"]) expect(opened).toContain(text);
  });
});
