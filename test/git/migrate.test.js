import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { seeded } from "../../scripts/samples/random.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { checkSameContent, checkSameParts } from "../../src/git/migrate/verify.ts";
import { cleaned, tidied } from "../support/filters.js";
import { describeWith } from "../support/programs.js";
import { contentsOf, isStored } from "../support/read-zip.js";
import { LAUNCHER, repository, sandbox } from "../support/sandbox.js";

const random = seeded(1);
const TEXT = Array.from({ length: 300 }, () => random.sentence(12));
const version = (number) => docx([`Version ${number}`, ...TEXT]);
const refsOf = (repo) => repo.git("for-each-ref");
const migrate = (repo, ...flags) => repo.ok("migrate", "--yes", ...flags);

function history(count = 2, files = {}) {
  const repo = repository({ install: false }).commit({ "readme.txt": "First\n", ...files });
  for (let number = 1; number <= count; number++) repo.commit({ "a.docx": version(number) });
  return repo;
}

function writeObject(repo, type, text) {
  const input = Buffer.from(text, "latin1");
  return repo.must("git", ["hash-object", "-w", "-t", type, "--stdin"], { input }).stdout.trim();
}

function expectEveryCommitClean(repo) {
  for (const commit of repo.git("rev-list", "--branches").split("\n")) {
    repo.git("checkout", "-q", commit);
    for (const path of repo.git("ls-files", "-z", "*.docx").split("\0").filter(Boolean)) repo.touch(path);
    expect(repo.status()).toBe("");
    repo.ok("normalize", "--check");
  }
}

describe("migrate", () => {
  test("stores every version on every branch, and keeps all else", async () => {
    const repo = history();
    const odd = 'sub dir/"Q1"\n[é].DOCX';
    repo.git("checkout", "-b", "side", "HEAD~");
    repo.write(odd, version(3)).write("copy.zip", version(1));
    chmodSync(repo.path(odd), 0o755);
    symlinkSync("a.docx", repo.path("link.docx"));
    repo.commit().git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},module`);
    repo.git("commit", "-m", "Add a submodule");
    repo.git("checkout", "main");
    repo.git("merge", "side");
    repo.git("tag", "-a", "-m", "Release", "v1", "side");
    repo.write("untracked.docx", version(9));
    const log = () => repo.git("log", "--branches", "--tags", "--graph", "--format=%an %ad %cd %B %D");
    const others = () => repo.git("ls-tree", "HEAD", "copy.zip", "link.docx", "module", "readme.txt");
    const before = { log: log(), others: others(), head: repo.git("rev-parse", "HEAD") };
    const root = repo.git("rev-parse", "HEAD~3");

    migrate(repo);
    expect({
      log: log(),
      others: others(),
      head: repo.git("rev-parse", "zipdoc/backup/refs/heads/main"),
    }).toEqual(before);
    expect(repo.git("rev-parse", "HEAD~3")).toBe(root);
    expect(repo.blob("main~2:a.docx")).toEqual(await cleaned(version(1)));
    expect(repo.blob(`v1:${odd}`)).toEqual(await cleaned(version(3)));
    expect(repo.git("ls-tree", "HEAD", odd)).toMatch(/^100755/);
    expect(repo.text(".git/zipdoc/commit-map")).toContain(
      `${before.head} ${repo.git("rev-parse", "HEAD")}\n`,
    );
    expect(contentsOf(repo.read("a.docx"))).toEqual(contentsOf(version(2)));
    expect(isStored(repo.read("a.docx"))).toBe(false);
    expect(repo.status()).toBe("?? untracked.docx");
    expect(repo.read("untracked.docx")).toEqual(version(9));
    repo.git("fsck", "--strict");

    const refs = refsOf(repo);
    expect(migrate(repo).stderr).toContain("nothing to migrate");
    expect(refsOf(repo)).toBe(refs);
    rmSync(repo.path("untracked.docx"));
    expectEveryCommitClean(repo);
  });

  test("keeps encodings and unknown headers, and names the signatures that it drops", () => {
    const repo = history(1);
    const [tree, parent] = repo.git("rev-parse", "HEAD^{tree}", "HEAD").split("\n");
    const who = "Ren\xe9 <r@example.com> 1000000000 +0545";
    const signature = "-----BEGIN PGP SIGNATURE-----\n\nabc\n-----END PGP SIGNATURE-----";
    const kept = `author ${who}\ncommitter ${who}\nencoding ISO-8859-1\nodd one\n two\n`;
    const signed = `gpgsig ${signature.replaceAll("\n", "\n ")}\nmergetag object ${parent}\n type commit\n`;
    const commit = writeObject(repo, "commit", `tree ${tree}\nparent ${parent}\n${kept}${signed}\nCaf\xe9`);
    const tag = `object ${commit}\ntype commit\ntag v1\ntagger ${who}\n\nNotes\n${signature}\n`;
    repo.git("tag", "-a", "-m", "Outer", "outer", writeObject(repo, "tag", tag));
    repo.git("tag", "blob", "HEAD:a.docx");

    const { stderr } = migrate(repo);
    expect(stderr).toContain(
      `3 signatures, of:\n  the tag merged in commit ${commit}\n  commit ${commit}\n  tag v1\n`,
    );
    const raw = (type, name) => repo.must("git", ["cat-file", type, name]).bytes.toString("latin1");
    const [newTree, newParent] = repo.git("rev-parse", "HEAD^{tree}", "HEAD").split("\n");
    expect(raw("commit", "outer")).toBe(`tree ${newTree}\nparent ${newParent}\n${kept}\nCaf\xe9`);
    expect(raw("tag", raw("tag", "outer").slice(7, 47))).toMatch(/\n\nNotes\n$/);
    expect(repo.blob("blob")).toEqual(version(1));
  });

  test("carries notes, replace refs and a detached HEAD, in a SHA-256 repository", () => {
    const repo = sandbox();
    repo.git("init", "--object-format=sha256");
    for (const number of [1, 2, 3]) repo.commit({ "a.docx": version(number) });
    repo.git("notes", "add", "-m", "Reviewed");
    repo.git("replace", "--graft", "HEAD~");
    repo.git("checkout", "--detach");
    const head = repo.commit({ "a.docx": version(4) }).git("rev-parse", "HEAD");
    const refs = refsOf(repo);

    migrate(repo);
    expect(repo.git("notes", "show", "main")).toBe("Reviewed");
    expect(repo.git("rev-list", "--count", "HEAD")).toBe("3");
    expect(["HEAD", "HEAD~2"].map((name) => isStored(repo.blob(`${name}:a.docx`)))).toEqual([true, true]);
    expect(migrate(repo).stderr).toContain("nothing to migrate");
    expect(repo.zipdoc("migrate", "--dry-run").stdout).toMatch(/ 4 .* a\.docx/);
    repo.ok("migrate", "--undo");
    expect([refsOf(repo), repo.git("rev-parse", "HEAD"), repo.status()]).toEqual([refs, head, ""]);
  });

  test("follows each commit's attributes, and takes over from older filters", async () => {
    const repo = history(1, {
      ".gitattributes": "secret/** filter=crypt\n*.pack filter=zipdoc\n*.odt filter=rezip\n",
      "sub/.gitattributes": "*.docx filter=zippey\n",
      "secret/s.docx": version(5),
      "b.pack": version(6),
      "c.odt": version(7),
      "sub/z.docx": "2|2|A|a.xml\nhi\n",
      "broken.docx": version(8).subarray(0, 500),
    });
    expect(migrate(repo).stderr).toMatch(/broken\.docx: damaged/);
    expect(repo.blob("HEAD:secret/s.docx")).toEqual(version(5));
    expect(repo.attribute("filter", "secret/s.docx")).toBe("crypt");
    expect(repo.blob("HEAD:b.pack")).toEqual(await cleaned(version(6)));
    expect(repo.blob("HEAD:c.odt")).toEqual(await cleaned(version(7)));
    expect(repo.blob("HEAD:sub/z.docx")).toEqual(await cleaned(zipOf({ "a.xml": "hi" })));
    expect(repo.text(".gitattributes") + repo.text("sub/.gitattributes")).not.toMatch(/rezip|zippey/);
    expectEveryCommitClean(repo);
  });

  test("--tidy stores every version under the rules, and records them", async () => {
    const book = xlsx({ Sheet: [["a", 1]] });
    const repo = history(1, { "b.xlsx": book });
    migrate(repo, "--tidy", "all");
    expect(repo.blob("HEAD~:b.xlsx")).toEqual(await tidied(book, "all"));
    expect(repo.attribute("zipdoc-tidy", "b.xlsx")).toContain("strings,values");
    expectEveryCommitClean(repo);
  });

  test("the check of a converted blob notices a lost part, a changed byte and changed text", async () => {
    const nested = (text) => zipOf({ a: "1", "in.zip": zipOf({ b: text }) });
    expect(() => checkSameParts(nested("x"), zipOf({ a: "1" }))).toThrow("other parts");
    expect(() => checkSameParts(nested("x"), nested("y"))).toThrow("differs in the part b");
    await expect(checkSameContent(version(1), version(2), new Set(["noise"]))).rejects.toThrow("Version 1");
  });

  test("--dry-run measures each document and changes nothing", () => {
    const repo = history(8);
    const files = () => readdirSync(repo.root, { recursive: true }).sort();
    const before = [files(), refsOf(repo), repo.text(".git/config")];
    const { stdout } = repo.ok("migrate", "--dry-run");
    const [, now, after] = /^ +8 +([\d.]+) KiB +([\d.]+) KiB {2}a\.docx$/m.exec(stdout);
    expect(Number(after)).toBeLessThan(now / 2);
    expect([files(), refsOf(repo), repo.text(".git/config")]).toEqual(before);
  });

  test("--dry-run points to LFS for large versions that share nothing", () => {
    const repo = history();
    const noise = () => Buffer.from(Array.from({ length: 1_200_000 }, () => random.below(256)));
    for (const photo of [noise(), noise()]) repo.commit({ "photos.pptx": zipOf({ "a.jpg": photo }) });
    expect(repo.ok("migrate", "--dry-run").stdout.match(/\S+ +\(Git LFS/g)).toEqual([
      "photos.pptx  (Git LFS",
    ]);
  });

  test.each([
    ["an edit", (repo) => repo.write("a.docx", version(7)), "a.docx has uncommitted changes"],
    ["untracked attributes", (repo) => repo.write(".gitattributes", "#\n"), "uncommitted changes"],
    ["a stash", (repo) => repo.write("readme.txt", "x").git("stash"), "stash"],
    ["another work tree", (repo) => repo.git("worktree", "add", "../other"), "other work trees"],
    ["a locked ref", (repo) => repo.write(".git/refs/heads/main.lock", ""), "cannot lock ref"],
  ])("refuses with %s, and moves no ref", (_, prepare, message) => {
    const repo = history(1);
    repo.git("branch", "another");
    prepare(repo);
    const refs = refsOf(repo);
    expect(repo.zipdoc("migrate", "--yes")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(refsOf(repo)).toBe(refs);
  });

  test("refuses a shallow clone, and to go on unasked", () => {
    const repo = history();
    expect(repo.zipdoc("migrate")).toMatchObject({ status: 2, stderr: expect.stringContaining("--yes") });
    expect(repo.clone("shallow", "--no-local", "--depth=1").zipdoc("migrate", "--yes").stderr).toContain(
      "shallow",
    );
  });

  test("finishes the move if it is killed during the transaction", async () => {
    const repo = history();
    const hook = ".git/hooks/reference-transaction";
    repo.write(hook, "#!/bin/sh\ntouch .git/started\nwhile [ -e .git/hold ]; do sleep 0.05; done\n");
    chmodSync(repo.write(".git/hold", "").path(hook), 0o755);
    const child = spawn(process.execPath, [LAUNCHER, "migrate", "--yes"], {
      cwd: repo.root,
      env: { ...repo.env, TMPDIR: repo.env.HOME },
      detached: true,
    });
    await vi.waitUntil(() => existsSync(repo.path(".git/started")), 20_000);
    process.kill(-child.pid, "SIGKILL");
    await once(child, "exit");
    rmSync(repo.path(".git/hold"));
    await vi.waitUntil(() => repo.git("ls-files").includes(".gitattributes"), 20_000);
    expect([isStored(repo.blob("HEAD:a.docx")), repo.status()]).toEqual([true, ""]);
  });

  test("--undo restores refs and files, but never over newer commits", () => {
    const repo = history();
    const refs = refsOf(repo);
    migrate(repo);
    repo.commit({ "a.docx": version(3) });
    expect(repo.zipdoc("migrate", "--undo").stderr).toContain("refs/heads/main has newer work");
    repo.git("reset", "--hard", "HEAD~");
    repo.ok("migrate", "--undo");
    expect([refsOf(repo), repo.status(), repo.read("a.docx")]).toEqual([refs, "", version(2)]);
    expect(repo.zipdoc("migrate", "--undo").status).toBe(2);
  });

  test.each([[[]], [["--mirror"]]])("its advice publishes a clone %j and reclaims the space", (flags) => {
    const source = history();
    source.git("tag", "v1");
    const oldBlob = source.git("rev-parse", "HEAD:a.docx");
    const remote = source.clone("remote.git", "--bare");
    const repo = remote.clone("clone", ...flags);
    for (const command of migrate(repo).stderr.match(/^ {2}git .*/gm)) repo.must("sh", ["-c", command]);
    expect(["main", "v1"].map((name) => isStored(remote.blob(`${name}:a.docx`)))).toEqual([true, true]);
    expect(refsOf(remote)).not.toContain("zipdoc");
    expect(repo.tryGit("cat-file", "-e", oldBlob).status).not.toBe(0);
  });
});

describeWith(["git-lfs"], "migrate with Git LFS", () => {
  function lfsHistory() {
    const repo = repository({ install: false });
    repo.git("lfs", "install");
    repo.git("lfs", "track", "*.docx", "assets/**");
    repo.commit({ "a.docx": version(1), "assets/b [1].odt": version(5), "assets/c.bin": "data" });
    return repo.commit({ "a.docx": version(2) });
  }

  test("leaves documents in LFS by default", () => {
    const repo = lfsHistory().commit({ "d.pptx": version(6) });
    migrate(repo);
    expect(`${repo.blob("HEAD:a.docx")}`).toMatch(/^version https/);
    expect([repo.attribute("filter", "assets/b [1].odt"), repo.status()]).toEqual(["lfs", ""]);
  });

  test("--from-lfs fetches documents from the remote, and leaves other files in LFS", async () => {
    const repo = lfsHistory().clone("clone");
    migrate(repo, "--from-lfs");
    expect(repo.blob("HEAD~:a.docx")).toEqual(await cleaned(version(1)));
    expect(repo.blob("HEAD:assets/b [1].odt")).toEqual(await cleaned(version(5)));
    expect(`${repo.blob("HEAD:assets/c.bin")}`).toMatch(/^version https/);
    expect(repo.attribute("filter", "assets/c.bin")).toBe("lfs");
    expect(migrate(repo, "--from-lfs").stderr).toContain("nothing to migrate");
    expectEveryCommitClean(repo);
  });

  test("--from-lfs moves nothing if an object is missing", () => {
    const repo = lfsHistory();
    rmSync(repo.path(".git/lfs/objects"), { recursive: true });
    const refs = refsOf(repo);
    const { status, stderr } = repo.zipdoc("migrate", "--yes", "--from-lfs");
    expect([status, refsOf(repo)]).toEqual([2, refs]);
    expect(stderr).toMatch(/^zipdoc: a\.docx.*cannot get its Git LFS object/);
  });
});
