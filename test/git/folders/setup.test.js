import { existsSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { BODY, bodyOf, editByHand, folderRepository, save, writeHook } from "../../support/folder-mode.js";
import { describeWith } from "../../support/programs.js";
import { repository } from "../../support/sandbox.js";

test("earlier hooks keep their name, arguments, input and exit code, and come back on uninstall", () => {
  const shell = '#!/usr/bin/env sh\nbasename "$0" >> .git/log\n[ ! -f .git/refuse ]\n';
  const node = `#!${process.execPath}
const fs = require("fs");
fs.appendFileSync(".git/log", process.argv[2] + " " + fs.readFileSync(0));`;
  const repo = folderRepository((repo) => {
    repo.git("config", "core.hooksPath", ".git/my hooks");
    writeHook(repo, ".git/my hooks/pre-commit", shell);
    writeHook(repo, ".git/my hooks/post-rewrite", node);
  });
  repo.ok("install");
  save(repo, "Second").write(".git/log", "").git("commit", "-a", "--amend", "--no-edit");
  expect(repo.text(".git/log")).toMatch(/^pre-commit\namend \w{40} \w{40}\n$/);
  expect(repo.git("show", `HEAD:${BODY}`)).toContain("Second");
  expect(save(repo, "Third").write(".git/refuse", "").tryGit("commit", "-am", "x").status).toBe(1);

  repo.ok("uninstall");
  expect(repo.text(".git/my hooks/pre-commit")).toBe(shell);
  expect(existsSync(repo.path(".git/my hooks/post-merge"))).toBe(false);
  expect(bodyOf(repo)).toContain("Third");
});

describeWith(["git-lfs"], "beside git-lfs", () => {
  test("its hooks still run", () => {
    const repo = folderRepository((repo) => repo.git("lfs", "install", "--local"));
    const { stderr } = repo.must("git", ["checkout", "-b", "topic"], { env: { GIT_TRACE: "1" } });
    expect(stderr).toMatch(/git-lfs post-checkout \w{40} \w{40} 1/);
  });
});

test("a repository without the mode gets no hooks", () => {
  expect(existsSync(repository().path(".git/hooks/pre-commit"))).toBe(false);
});

test("commits work in a linked work tree, and from a subdirectory", () => {
  const repo = folderRepository();
  repo.git("worktree", "add", "../linked");
  const linked = repo.folder("../linked");
  expect(bodyOf(linked)).toContain("First");
  save(linked, "Second").folder("sub").git("commit", "-am", "x");
  save(linked, "Third").folder("sub").git("commit", "-m", "x", "../a.docx");
  expect(linked.git("show", `HEAD:${BODY}`)).toContain("Third");
  expect(linked.git("status", "--porcelain", "--branch")).toBe("## linked");
  expect(bodyOf(repo.commit())).toContain("First");
});

test.each(["my docs/*.docx", "my docs/*"])("the pattern %s is relative to the current folder", (pattern) => {
  const repo = save(save(repository(), "In", "sub/my docs/a.docx"), "Out", "a.docx");
  repo.folder("sub").ok("track", "--folder", pattern);
  expect(repo.commit().git("ls-files", "*.docx", "*manifest")).toBe(
    "a.docx\nsub/my docs/a.docx\nsub/my docs/a.docx.d/.zipdoc-manifest",
  );
  expect(repo.status()).toBe("");
});

test("untrack stages the document, edits included, without its folder", () => {
  const repo = save(folderRepository(), "Second");
  repo.ok("untrack", "*.docx");
  expect(repo.commit().git("ls-files")).toBe(".gitattributes\na.docx");
  expect(bodyOf(repo.clone("clone"))).toContain("Second");
  expect(repo.attribute("filter", "a.docx")).toBe("zipdoc");
  expect(existsSync(repo.path(".git/hooks/pre-commit"))).toBe(false);
});

test("untrack refuses while both sides hold edits", () => {
  const repo = editByHand(save(folderRepository(), "Mine"), "First", "By hand");
  expect(repo.zipdoc("untrack", "*.docx").status).toBe(2);
  expect(repo.text(BODY)).toContain("By hand");
});

test("doctor finds a missing hook and a dead command", () => {
  const repo = folderRepository();
  rmSync(repo.path(".git/hooks/post-merge"));
  expect(repo.ok("doctor", "--fix").stdout).toMatch(/fixed .*post-merge/);
  repo.git("config", "zipdoc.launch", "/gone/zipdoc");
  expect(repo.ok("doctor", "--fix").stdout).toMatch(/fixed .*does not work/);
});
