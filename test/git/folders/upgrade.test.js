import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { bodyOf, editByHand, expectAllInStep, expectCommitted, save } from "../../support/folder-mode.js";
import { describeWithRelease, releasedLauncher } from "../../support/released.js";
import { LAUNCHER, repository } from "../../support/sandbox.js";

/** Made by the released build: two commits that hold only the folder. */
function releasedRepository() {
  const repo = repository({ install: false });
  const released = (...args) => repo.must(process.execPath, [releasedLauncher(), ...args]);
  released("install");
  save(repo, "First");
  released("track", "--folder", "*.docx");
  save(repo.commit(), "Second").commit();
  expect(repo.git("ls-files", "a.docx")).toBe("");
  return repo;
}

/** What a package manager does: the same hooks and config now start the new version. */
function updatePackage(repo) {
  return repo.write(".git/config", repo.text(".git/config").replaceAll(releasedLauncher(), LAUNCHER));
}

function expectUpgraded(repo) {
  expect(repo.text(".git/config")).not.toContain("fsmonitor");
  for (const name of ["hooks/prepare-commit-msg", "zipdoc/spares", "zipdoc-folders.json"])
    expect(existsSync(repo.path(".git", name)), name).toBe(false);
  expect(repo.tryGit("check-ignore", "--no-index", "a.docx").status).toBe(1);
  expectAllInStep(repo);
  repo.ok("doctor");
}

describeWithRelease("a repository of the released version", () => {
  test("yields its documents in a clone", () => {
    const clone = releasedRepository().clone("clone");
    clone.ok("normalize", "--check");
    clone.ok("install");
    expect(bodyOf(clone)).toContain("Second");
    expectUpgraded(clone.commit());
    expectCommitted(clone, "Second");
  });

  test("yields its documents in a checkout, before and after the upgrade", () => {
    const repo = updatePackage(releasedRepository());
    repo.git("checkout", "HEAD~");
    expect(bodyOf(repo)).toContain("First");
    repo.git("checkout", "main");
    repo.ok("install");
    save(repo.commit(), "Third").commit().git("checkout", "HEAD~3");
    expect(bodyOf(repo)).toContain("First");
    repo.git("checkout", "main");
    expect(bodyOf(repo)).toContain("Third");
    expectUpgraded(repo);
  });

  test("is upgraded by install, which leaves an uncommitted edit unstaged", () => {
    const repo = save(releasedRepository(), "Mine");
    repo.ok("install");
    expect(bodyOf(repo)).toContain("Mine");
    repo.git("commit", "-m", "Upgrade");
    expectCommitted(repo, "Second");
    expect(bodyOf(repo)).toContain("Mine");
    expectUpgraded(repo.commit());
    expectCommitted(repo, "Mine");
  });

  test("keeps a hand edit through the upgrade", () => {
    const repo = editByHand(releasedRepository(), "Second", "By hand");
    repo.ok("install");
    expectUpgraded(repo.commit());
    expectCommitted(repo, "By hand");
  });

  test("is upgraded by its next commit, which takes the edit along", () => {
    const repo = save(updatePackage(releasedRepository()), "Mine").commit({ "notes.txt": "" });
    expectCommitted(repo, "Mine");
    expectUpgraded(repo);
  });

  test("keeps an edit that git overwrites when it pulls a colleague's upgrade", () => {
    const repo = updatePackage(releasedRepository());
    const colleague = repo.clone("colleague");
    colleague.ok("install");
    colleague.commit();
    expect(save(repo, "Mine").must("git", ["pull", colleague.root]).stderr).toContain("a.docx.orig");
    expect(bodyOf(repo, "a.docx.orig")).toContain("Mine");
  });

  test("loses no edit of a branch that is merged after the upgrade", () => {
    const repo = releasedRepository();
    repo.git("checkout", "-b", "old");
    save(repo, "From the branch").commit().git("checkout", "main");
    repo.ok("install");
    repo.commit().tryGit("merge", "old");
    expect(repo.text("a.docx.d/word/document.xml")).toContain("From the branch");
    repo.ok("sync", "--keep", "folder", "a.docx");
    repo.git("commit", "-m", "Merge");
    expectCommitted(repo, "From the branch");
  });
});
