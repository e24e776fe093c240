import { existsSync, renameSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { BODY, bodyOf, folderRepository, save, withoutHooks } from "../support/folder-mode.js";

const committed = (repo) => repo.git("show", `HEAD:${BODY}`);

test("the folder takes the document's place, and every form of commit takes an edit along", () => {
  const repo = folderRepository().commit({ "notes.txt": "" });
  expect(repo.git("ls-files", "a.docx")).toBe("");
  const forms = [
    ["-m", "x"],
    ["-am", "x"],
    ["-m", "x", "a.docx.d"],
    ["--amend", "--no-edit"],
    ["-em", "x"],
  ];
  for (const [index, form] of [...forms, ["-m", "x", "notes.txt"]].entries()) {
    if (form.includes("notes.txt")) repo.write("notes.txt", "edited");
    save(repo, `Edit ${index}`).git("commit", ...form);
    expect(committed(repo)).toContain(`Edit ${index}`);
    expect(repo.git("status", "--porcelain", "--branch")).toBe("## main");
  }
  expect(repo.git("rev-list", "--count", "--all")).toBe("9");
  expect(repo.git("reflog") + repo.git("for-each-ref")).not.toContain("zipdoc");
  expect(repo.git("rev-parse", "HEAD@{2}")).toBe(repo.git("rev-parse", "main@{2}"));
  expect(repo.tryGit("commit", "-m", "Nothing").status).toBe(1);
});

test("documents follow checkout, merge, reset, revert and rebase", () => {
  const repo = folderRepository();
  repo.git("checkout", "-b", "topic");
  save(save(repo, "Second"), "New", "sub/new é.docx").commit();
  repo.git("checkout", "main");
  expect(bodyOf(repo)).toContain("First");
  expect(existsSync(repo.path("sub/new é.docx"))).toBe(false);
  repo.git("merge", "topic");
  expect(bodyOf(repo, "sub/new é.docx")).toContain("New");
  repo.git("revert", "HEAD");
  expect(bodyOf(repo)).toContain("First");
  repo.git("reset", "--hard", "topic");
  expect(bodyOf(repo)).toContain("Second");
  repo.git("reset", "--hard", "topic~");
  repo.commit({ "notes.txt": "" }).git("rebase", "topic");
  expect(bodyOf(repo)).toContain("Second");
  expect(repo.status()).toBe("");
});

test("checking out a commit from before the mode, and coming back, deletes nothing", () => {
  const repo = save(folderRepository(), "Second").commit();
  repo.git("checkout", "HEAD~2");
  expect(bodyOf(repo)).toContain("First");
  repo.git("checkout", "main");
  expect(committed(repo.commit())).toContain("Second");
  expect(bodyOf(repo)).toContain("Second");
});

test("a stale document is rebuilt, not unpacked, when no hook saw the folder change", () => {
  const repo = save(folderRepository(), "Second").commit();
  withoutHooks(repo, "revert", "HEAD");
  expect(repo.zipdoc("doctor").stdout).toContain("a.docx is behind its folder");
  expect(committed(repo.commit())).toContain("First");
  expect(bodyOf(repo)).toContain("First");
});

test.each([
  ["document", "Mine", "a.docx.d.orig"],
  ["folder", "First", "a.docx.orig"],
])("when both sides changed, neither is touched until the user keeps the %s", (side, text, backup) => {
  const repo = save(folderRepository(), "Second").commit();
  const mine = save(repo, "Mine").read("a.docx");
  expect(repo.tryGit("checkout", "-b", "old", "HEAD~").stderr).toContain("both the document and its folder");
  expect(repo.tryGit("commit", "--allow-empty", "-m", "x").status).toBe(1);
  expect(repo.zipdoc("doctor").status).toBe(1);
  expect(repo.read("a.docx")).toEqual(mine);
  expect(repo.text(BODY)).toContain("First");
  repo.ok("sync", "--keep", side, "a.docx");
  expect(existsSync(repo.path(backup))).toBe(true);
  expect(committed(repo.commit())).toContain(text);
  expect(bodyOf(repo)).toContain(text);
});

test("edits that were unpacked but not committed survive a stash and a hard reset", () => {
  const repo = save(save(folderRepository(), "Mine"), "New", "b.docx");
  repo.ok("sync");
  repo.git("stash");
  expect(bodyOf(repo)).toContain("Mine");
  repo.git("stash", "pop");
  repo.ok("sync");
  repo.git("reset", "--hard");
  expect(bodyOf(repo)).toContain("Mine");
  expect(bodyOf(repo, "b.docx")).toContain("New");
});

test.each([
  ["stash pop", (repo) => repo.write("notes.txt", "").git("stash", "--include-untracked")],
  ["reset HEAD~", (repo) => save(repo, "Second").commit()],
])("edits that a hard reset took out of the folder also survive git %s", (command, prepare) => {
  const repo = folderRepository();
  prepare(repo);
  save(repo, "Mine").ok("sync");
  repo.git("reset", "--hard");
  repo.git(...command.split(" "));
  expect(repo.zipdoc("sync").stderr).toContain("both the document and its folder have changed");
  expect(bodyOf(repo)).toContain("Mine");
});

test("a hand edit reaches the document, unless that is open in a program", () => {
  const repo = folderRepository();
  repo.write(BODY, repo.text(BODY).replace("First", "By hand")).write("~$a.docx", "lock");
  expect(repo.zipdoc("sync")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("open in another"),
  });
  rmSync(repo.path("~$a.docx"));
  repo.git("commit", "-am", "x");
  expect(bodyOf(repo)).toContain("By hand");
});

test("a merge conflict leaves the document alone until it is resolved", () => {
  const repo = folderRepository();
  repo.git("branch", "topic");
  save(repo, "Ours").commit().git("checkout", "topic");
  const before = save(repo, "Theirs").commit().read("a.docx");
  expect(repo.tryGit("merge", "main").stderr).toContain("merge conflict");
  repo.git("add", "-A");
  expect(repo.tryGit("commit", "-m", "x").stderr).toContain("conflict markers");
  expect(repo.read("a.docx")).toEqual(before);
  repo.git("checkout", "main", "--", BODY);
  expect(bodyOf(repo.commit())).toContain("Ours");
});

test("renames and deletions follow at the next commit", () => {
  const repo = folderRepository();
  renameSync(repo.path("a.docx"), repo.path("B.DOCX"));
  repo.git("commit", "-m", "Rename");
  expect(repo.git("show", "--name-status", "--format=")).toContain(`R100\t${BODY}\tB.DOCX.d/word/`);
  rmSync(repo.path("B.DOCX"));
  repo.git("commit", "-m", "Delete");
  expect(repo.git("ls-files")).toBe(".gitattributes\n.gitignore");
  expect(existsSync(repo.path("B.DOCX.d"))).toBe(false);
});

test("a fresh clone gets its documents from install, and never reads them as deleted", () => {
  const repo = folderRepository();
  const [installed, bare] = [repo.clone("installed"), repo.clone("bare")];
  installed.ok("install");
  bare.ok("sync");
  for (const clone of [installed, bare]) {
    expect(bodyOf(clone)).toContain("First");
    expect(clone.status()).toBe("");
  }
  expect(installed.ok("doctor").stdout).toContain("hooks for folders");
});

test("lock files, embedded documents and what the user ignores are not unpacked", () => {
  const repo = folderRepository((repo) => repo.write(".gitignore", "secret.docx\nbuild/\n"));
  repo.ok("track", "--folder", "*.xlsx");
  repo.write("b.docx", docx(["Chart"], { parts: { "word/embeddings/x.xlsx": xlsx({ Sheet: [[1]] }) } }));
  save(save(repo, "Secret", "secret.docx"), "Output", "build/out.docx")
    .commit({ "~$b.docx": "lock" })
    .commit();
  expect(repo.git("ls-files", "*manifest")).toBe("a.docx.d/.zipdoc-manifest\nb.docx.d/.zipdoc-manifest");
  expect(repo.git("ls-files", "*.xlsx")).toBe("b.docx.d/word/embeddings/x.xlsx");
});

test("a damaged document stops the commit", () => {
  const repo = folderRepository();
  const result = repo.write("a.docx", docx(["Second"]).subarray(0, 300)).tryGit("commit", "-m", "x");
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/a\.docx: .*damaged/) });
  expect(repo.text(BODY)).toContain("First");
});
