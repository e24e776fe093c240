import { chmodSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { describeWith } from "../support/programs.js";
import { contentsOf, isStored } from "../support/read-zip.js";
import { LAUNCHER, repository } from "../support/sandbox.js";
import { readableLines } from "../support/text-view.js";

const POINTER = /^version https:\/\/git-lfs/;
const small = docx(["small"]);
const big = (first = "one", last = "three") => docx([first, "filler ".repeat(9000), last]);
const isPointer = (repo, path) => POINTER.test(repo.blob(`:${path}`).toString());

function expectUnmodified(repo, ...paths) {
  for (const path of paths) repo.touch(path);
  expect(repo.status()).toBe("");
}

function bySize() {
  const repo = repository().append(".gitattributes", "*.docx zipdoc-lfs=40K\n");
  return repo.commit({ "big.docx": big(), "small.docx": small });
}

/** Pushes to a new bare repository, and clones that without zipdoc. */
function colleagueOf(repo) {
  repo.git("init", "--bare", "../remote.git");
  repo.git("remote", "add", "origin", `file://${repo.path("../remote.git")}`);
  repo.git("push", "origin", "main");
  repo.git("clone", `file://${repo.path("../remote.git")}`, "../colleague");
  return repo.folder("../colleague");
}

/** An environment in which git-lfs is this shell script. */
function withLfs(repo, script) {
  const bin = repo.folder("../bin").write("git-lfs", `#!/bin/sh\n${script}\n`);
  chmodSync(bin.path("git-lfs"), 0o755);
  return { env: { PATH: `${bin.root}:${repo.env.PATH}` } };
}

async function expectMerges(repo, path) {
  repo.git("checkout", "-b", "topic");
  repo.commit({ [path]: big("one", "THREE") }).git("checkout", "main");
  repo.commit({ [path]: big("ONE") }).git("merge", "topic");
  expect(isPointer(repo, path)).toBe(true);
  const lines = await readableLines(repo.read(path));
  expect([lines[0], lines.at(-1)]).toEqual(["ONE", "THREE"]);
  expect(repo.git("diff", "HEAD~", "HEAD")).toContain("+THREE");
  expect(repo.ok("diff", "HEAD~", "HEAD").stdout).toContain("THREE");
  expectUnmodified(repo, path);
}

describeWith(["git-lfs"], "documents with filter=lfs", () => {
  test.each(["*.docx", "assets/**", "*"])("keep it under %s, and get our diff and merge", async (pattern) => {
    const repo = repository({ install: false });
    repo.git("lfs", "install", "--local");
    repo.write(".gitattributes", `${pattern} filter=lfs diff=lfs merge=lfs -text\n.gitattributes !filter\n`);
    repo.ok("install");
    const attributes = repo.text(".gitattributes");
    repo.ok("install");
    expect(repo.text(".gitattributes")).toBe(attributes);
    expect(repo.attribute("merge", "assets/a.png")).not.toBe("zipdoc");
    await expectMerges(repo.commit({ "assets/a.docx": big() }), "assets/a.docx");
  });

  test.each(["*.docx", "assets/**"])("doctor mends a later git lfs track %s", (pattern) => {
    const repo = repository();
    repo.git("lfs", "install", "--local");
    repo.git("lfs", "track", pattern);
    repo.commit({ "assets/a.docx": small });
    expect(repo.zipdoc("doctor", "--fix").stdout).toMatch(/fixed +assets\/a.docx.*Git LFS/);
    const values = ["filter", "diff", "merge"].map((name) => repo.attribute(name, "assets/a.docx"));
    expect(values).toEqual(["lfs", "zipdoc", "zipdoc"]);
  });
});

describeWith(["git-lfs"], "zipdoc-lfs", () => {
  test("goes by the stored form's size, and merges to a pointer", async () => {
    const repo = bySize();
    expect(big().length).toBeLessThan(40 * 1024);
    expect([isPointer(repo, "big.docx"), isPointer(repo, "small.docx")]).toEqual([true, false]);
    await expectMerges(repo, "big.docx");
    expect(repo.git("blame", "big.docx")).toMatch(/\) THREE/);
    repo.ok("doctor");
  });

  test("damaged and over-limit files come back byte for byte", () => {
    const repo = repository().append(".gitattributes", "*.docx zipdoc-lfs=100 zipdoc-max-size=20K\n");
    const files = { "damaged.docx": small.subarray(0, -30), "over.docx": big() };
    repo.commit(files);
    for (const [path, bytes] of Object.entries(files)) {
      rmSync(repo.path(path));
      repo.git("checkout", path);
      expect([isPointer(repo, path), repo.read(path)]).toEqual([true, bytes]);
    }
    expectUnmodified(repo, ...Object.keys(files));
  });

  test("a new threshold modifies nothing, and normalize moves documents both ways", () => {
    const repo = bySize();
    for (const [size, moved, inLfs] of [
      ["1M", "big.docx\n", false],
      ["1", "big.docx\nsmall.docx\n", true],
    ]) {
      repo.append(".gitattributes", `*.docx zipdoc-lfs=${size}\n`).commit();
      expectUnmodified(repo, "big.docx", "small.docx");
      const check = repo.run(process.execPath, [LAUNCHER, "normalize", "--check"], withLfs(repo, "exit 1"));
      expect([check.status, check.stdout]).toEqual([1, moved]);
      repo.ok("normalize");
      repo.git("commit", "-m", "Normalize");
      expect(isPointer(repo, "big.docx")).toBe(inLfs);
      expectUnmodified(repo, "big.docx", "small.docx");
      repo.ok("normalize", "--check");
    }
  });

  test("a push uploads the object, and a colleague's install downloads it", () => {
    const colleague = colleagueOf(bySize());
    expect(colleague.text("big.docx")).toMatch(POINTER);
    expect(colleague.zipdoc("doctor").stdout).toContain("big.docx: the work file is only a Git LFS pointer");
    colleague.ok("install");
    expect(contentsOf(colleague.read("big.docx"))).toEqual(contentsOf(big()));
    expectUnmodified(colleague, "big.docx");
  });

  test("a skipped download and git lfs pull modify nothing", () => {
    const colleague = colleagueOf(bySize());
    const skip = { env: { GIT_LFS_SKIP_SMUDGE: "1" } };
    colleague.git("lfs", "install", "--local");
    colleague.must(process.execPath, [LAUNCHER, "install"], skip);
    rmSync(colleague.path("big.docx"));
    colleague.must("git", ["checkout", "big.docx"], skip);
    expect(colleague.text("big.docx")).toMatch(POINTER);
    expectUnmodified(colleague, "big.docx");
    colleague.git("lfs", "pull");
    expect(isStored(colleague.read("big.docx"))).toBe(true);
    expect(colleague.status()).toBe("");
    expectUnmodified(colleague, "big.docx");
  });

  test.each(["exit 1", "cat >/dev/null"])("a git-lfs that does `%s` stages nothing", (script) => {
    const repo = bySize().write("new.docx", big("new"));
    const { status, stderr } = repo.run("git", ["add", "new.docx"], withLfs(repo, script));
    expect([status, repo.status()]).toEqual([128, "?? new.docx"]);
    expect(stderr).toContain("new.docx: cannot store it in Git LFS");
  });

  test("a pre-push hook that would not upload stops git add", () => {
    const repo = bySize()
      .write(".git/hooks/pre-push", "#!/bin/sh\necho mine\n")
      .write("new.docx", big("new"));
    expect(repo.tryGit("add", "new.docx").stderr).toContain("no pre-push hook runs git-lfs");
    expect(repo.status()).toBe("?? new.docx");
  });

  test("a lost object is stored again from the work file, or else checks out as its pointer", () => {
    const repo = bySize();
    const checkOut = () => {
      rmSync(repo.path("big.docx"));
      return repo.must("git", ["checkout", "big.docx"]).stderr;
    };
    rmSync(repo.path(".git/lfs"), { recursive: true });
    expectUnmodified(repo, "big.docx");
    checkOut();
    expect(contentsOf(repo.read("big.docx"))).toEqual(contentsOf(big()));
    rmSync(repo.path(".git/lfs"), { recursive: true });
    expect(checkOut()).toContain("big.docx: cannot get its Git LFS object");
    expect(repo.text("big.docx")).toMatch(POINTER);
    expectUnmodified(repo, "big.docx");
  });

  test("git lfs prune keeps the versions that are not pushed yet", () => {
    const repo = bySize();
    colleagueOf(repo);
    repo.commit({ "big.docx": big("unpushed") }).commit({ "big.docx": big("latest") });
    repo.git("lfs", "prune");
    expect(repo.ok("diff", "HEAD~", "HEAD").stdout).toContain("unpushed");
  });

  test("uninstall does not swap a document for its pointer", () => {
    const repo = bySize();
    repo.ok("uninstall");
    expect(repo.read("big.docx")).toEqual(big());
  });
});
