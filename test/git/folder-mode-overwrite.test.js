import { existsSync, readdirSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { bodyOf, folderRepository, save, withoutHooks } from "../support/folder-mode.js";

const backupsIn = (repo) => readdirSync(repo.root).filter((name) => name.endsWith(".orig"));

/** As Office saves: to a new file, which then takes the name. */
function saveByRenaming(repo, text, name = "a.docx") {
  renameSync(save(repo, text, "new.tmp").path("new.tmp"), repo.path(name));
  return repo;
}

/** The branch `plain` is ahead of main, and tracks the document itself again. */
function withPlainBranch() {
  const repo = folderRepository();
  repo.git("checkout", "-b", "plain");
  repo.ok("untrack", "*.docx");
  save(repo, "Theirs").commit().git("checkout", "main");
  repo.ok("install");
  return repo;
}

test.each([
  ["checkout HEAD~", "First"],
  ["pull . plain", "Theirs"],
  ["rebase plain", "Theirs"],
  ["reset --hard plain", "Theirs"],
])("an edit that git %s overwrites is kept beside the document", (command, text) => {
  const repo = saveByRenaming(withPlainBranch(), "Mine");
  expect(repo.must("git", command.split(" ")).stderr).toContain("they are in a.docx.orig");
  expect(bodyOf(repo)).toContain(text);
  expect(backupsIn(repo)).toEqual(["a.docx.orig"]);
  expect(bodyOf(repo, "a.docx.orig")).toContain("Mine");
});

test("a document without edits leaves no copy", () => {
  const repo = saveByRenaming(folderRepository(), "Second").commit();
  repo.git("checkout", "HEAD~2");
  repo.git("checkout", "main");
  repo.git("add", "--force", "a.docx");
  repo.ok("sync");
  expect(backupsIn(repo)).toEqual([]);
});

test("an edit is kept when a colleague commits the document beside its folder", () => {
  const name = " -é $(a) .docx";
  const repo = save(folderRepository(), "First", name).commit();
  const colleague = save(repo.clone("colleague"), "Theirs", name);
  colleague.git("add", "--force", "--", name);
  colleague.commit();
  saveByRenaming(repo, "Mine", name).git("pull", colleague.root);
  expect(bodyOf(repo, `${name}.orig`)).toContain("Mine");
});

test("install brings back an edit that git clean deleted", () => {
  const repo = saveByRenaming(folderRepository(), "Mine");
  repo.git("clean", "-fx");
  repo.ok("install");
  expect(bodyOf(repo)).toContain("First");
  expect(bodyOf(repo, "a.docx.orig")).toContain("Mine");
});

test("an edit that git clean deleted comes back when a checkout rebuilds the document", () => {
  const repo = saveByRenaming(save(folderRepository(), "Second").commit(), "Mine");
  repo.git("clean", "-fx");
  repo.git("checkout", "HEAD~");
  expect(bodyOf(repo)).toContain("First");
  expect(bodyOf(repo, "a.docx.orig")).toContain("Mine");
});

test("stashing ignored files and bringing them back leaves no copy", () => {
  const repo = save(folderRepository(), "Mine");
  repo.git("stash", "--all");
  repo.git("stash", "pop");
  expect(bodyOf(repo)).toContain("Mine");
  expect(backupsIn(repo)).toEqual([]);
});

test("an edit waits for the next hook if none ran", () => {
  const repo = saveByRenaming(folderRepository(), "Mine");
  withoutHooks(repo, "checkout", "HEAD~");
  repo.status();
  repo.git("checkout", "-b", "old");
  expect(bodyOf(repo, "a.docx.orig")).toContain("Mine");
});

test("the user's own core.fsmonitor stays, and an edit saved in place is still kept", () => {
  const repo = folderRepository((repo) => repo.git("config", "core.fsmonitor", "false"));
  save(repo, "Mine").git("checkout", "HEAD~");
  expect(bodyOf(repo, "a.docx.orig")).toContain("Mine");
  repo.ok("uninstall");
  expect(repo.git("config", "core.fsmonitor")).toBe("false");
});

test("uninstall removes the links and the monitor", () => {
  const repo = folderRepository();
  expect(existsSync(repo.path(".git/zipdoc/spares"))).toBe(true);
  repo.ok("uninstall");
  expect(existsSync(repo.path(".git/zipdoc/spares"))).toBe(false);
  expect(repo.text(".git/config")).not.toContain("fsmonitor");
});
