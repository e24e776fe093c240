import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import {
  BODY,
  bodyOf,
  describeEachGit,
  editByHand,
  expectAllInStep,
  expectCommitted,
  save,
  writeHook,
} from "../../support/folder-mode.js";

describeEachGit((folderRepository) => {
  test("an edit outlives commands that remove or replace files", () => {
    const repo = save(save(folderRepository(), "Second").commit(), "Mine");
    repo.git("clean", "-fdx");
    expect(repo.tryGit("checkout", "HEAD~").status).toBe(1);
    repo.git("stash", "--all");
    expect(bodyOf(repo)).toContain("Second");
    repo.git("stash", "pop");
    expect(bodyOf(repo)).toContain("Mine");
  });

  test("git refuses to remove a work tree or a submodule that has an edit", () => {
    const repo = folderRepository();
    repo.git("worktree", "add", "../linked");
    const linked = save(repo.folder("../linked"), "Mine");
    expect(repo.tryGit("worktree", "remove", "../linked").status).not.toBe(0);
    expect(bodyOf(linked)).toContain("Mine");

    const outer = repo.folder("../outer");
    outer.git("init");
    outer.git("-c", "protocol.file.allow=always", "submodule", "add", repo.root, "inner");
    const inner = outer.commit().folder("inner");
    inner.ok("install");
    save(inner, "Mine");
    expect(outer.tryGit("submodule", "deinit", "inner").status).not.toBe(0);
    expect(bodyOf(inner)).toContain("Mine");
  });

  test("a sparse checkout keeps an edit, and a folder that it leaves out still follows", () => {
    const repo = save(folderRepository(), "Old", "sub/b.docx").commit();
    save(repo, "Mine", "sub/b.docx").git("sparse-checkout", "set", "--cone", "other");
    expect(bodyOf(repo, "sub/b.docx")).toContain("Mine");
    save(repo, "Second").git("commit", "-m", "x", "a.docx");
    expectCommitted(repo, "Second");
    expect(existsSync(repo.path("a.docx.d"))).toBe(false);
    expect(repo.git("ls-files", "*manifest")).toBe(
      "a.docx.d/.zipdoc-manifest\nsub/b.docx.d/.zipdoc-manifest",
    );
  });

  test("a stashed edit merges with later commits", () => {
    const repo = save(folderRepository(), ["One", "Two", "Three"]).commit();
    save(repo, ["One mine", "Two", "Three"]).ok("sync");
    repo.git("stash");
    save(repo, ["One", "Two", "Three later"]).commit().git("stash", "pop");
    expectCommitted(repo.commit(), ["One mine", "Three later"]);
    expectAllInStep(repo);
  });

  test("a stashed hand edit is not overwritten when the document has moved on", () => {
    const repo = editByHand(folderRepository(), "First", "By hand");
    repo.git("stash");
    save(repo, "Second").commit().git("stash", "pop");
    expect(repo.tryGit("commit", "-am", "x").stderr).toContain("both the document and its folder");
    expect(repo.text(BODY)).toContain("By hand");
    expect(bodyOf(repo)).toContain("Second");
  });

  test("rewording an old commit neither takes in nor drops an uncommitted edit", () => {
    const repo = save(save(folderRepository(), "Second").commit(), "Third").commit();
    const env = { GIT_SEQUENCE_EDITOR: "sed -i 1s/pick/reword/", GIT_EDITOR: "sed -i 1s/^/Better/" };
    save(repo, "Mine").must("git", ["rebase", "-i", "--autostash", "HEAD~2"], { env });
    expectCommitted(repo, "Second", "HEAD~");
    expectCommitted(repo, "Third");
    expect(bodyOf(repo)).toContain("Mine");
  });

  test("hooks that a hook manager wrote over cost a stale folder, and no edit", () => {
    const repo = folderRepository((repo) => repo.git("config", "core.hooksPath", ".git/managed"));
    writeHook(repo, ".git/managed/pre-commit", "#!/bin/sh\nexit 0\n");
    save(repo, "Second").git("commit", "-am", "x");
    expect(repo.zipdoc("doctor").stdout).toMatch(/missing or altered: pre-commit.*a\.docx\.d is stale/s);
    repo.ok("install");
    repo.ok("sync");
    expectCommitted(repo.commit(), "Second");
  });
});
