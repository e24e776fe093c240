import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { BODY, bodyOf, folderRepository, save, writeHook } from "../support/folder-mode.js";

const headOf = (repo) => repo.git("symbolic-ref", "HEAD");
const backOnMain = (repo) => expect.poll(() => headOf(repo), { timeout: 60_000 }).toBe("refs/heads/main");

/** Leaves HEAD on the stand-in with no watcher, as a power cut would. */
function cutPowerDuringCommit(repo) {
  save(repo, "Mine").ok("sync");
  const id = repo.git("commit-tree", "-m", "x", "-p", "HEAD~", repo.git("write-tree"));
  const ref = `refs/worktree/zipdoc/${id}/refs/heads/main`;
  repo.git("update-ref", ref, id);
  repo.git("symbolic-ref", "HEAD", ref);
  return repo;
}

test.each(["fixup", "squash"])("--%s HEAD names the real commit", (kind) => {
  const repo = folderRepository().commit({}, "Write the plan");
  save(repo, "Second").git("commit", `--${kind}`, "HEAD");
  expect(repo.git("log", "-2", "--format=%s")).toBe(`${kind}! Write the plan\nWrite the plan`);
});

test("HEAD returns to its branch when git gives up right after the hook", async () => {
  const repo = folderRepository();
  const head = repo.git("rev-parse", "HEAD");
  expect(save(repo, "Second").tryGit("commit", "-F", "no-such-file").status).not.toBe(0);
  await backOnMain(repo);
  expect(repo.git("rev-parse", "HEAD")).toBe(head);
});

test("HEAD returns to its branch when git and its hooks are killed together", async () => {
  const repo = save(folderRepository(), "Second");
  // git reads the message once pre-commit is over, and waits for it.
  const git = spawn("git", ["commit", "-F", "-"], { cwd: repo.root, env: repo.env, detached: true });
  await expect.poll(() => headOf(repo), { timeout: 60_000 }).toContain("zipdoc");
  await expect.poll(() => repo.git("reflog", "-1"), { timeout: 60_000 }).not.toContain("stand-in");
  process.kill(-git.pid, "SIGKILL");
  await once(git, "exit");
  await backOnMain(repo);
  expect(bodyOf(repo)).toContain("Second");
});

test.each(["prepare-commit-msg.before-zipdoc", "commit-msg"])(
  "a failing %s finds and leaves HEAD on its branch",
  (name) => {
    const repo = folderRepository();
    writeHook(repo, `.git/hooks/${name}`, "#!/bin/sh\ngit symbolic-ref HEAD > .git/seen\nexit 1\n");
    expect(save(repo, "Second").tryGit("commit", "-m", "x").status).toBe(1);
    expect([repo.text(".git/seen"), headOf(repo)]).toEqual(["refs/heads/main\n", "refs/heads/main"]);
    rmSync(repo.path(`.git/hooks/${name}`));
    repo.git("commit", "-m", "x");
    expect(repo.git("show", `HEAD:${BODY}`)).toContain("Second");
  },
);

test("a stand-in that was left behind does not pass for a commit of the edits", () => {
  const repo = cutPowerDuringCommit(folderRepository());
  expect(repo.tryGit("reset", "--hard").stderr).toContain('run "zipdoc sync"');
  expect(repo.zipdoc("doctor").stdout).toContain("HEAD off its branch");
  repo.git("checkout", "main");
  expect(bodyOf(repo)).toContain("Mine");
});

test("sync leaves a stand-in behind, unless commits were made on it", () => {
  const untouched = cutPowerDuringCommit(folderRepository());
  untouched.ok("sync");
  expect(headOf(untouched)).toBe("refs/heads/main");

  const repo = cutPowerDuringCommit(folderRepository());
  repo.git("update-ref", "HEAD", repo.git("commit-tree", "-m", "Later", "-p", "HEAD", "HEAD^{tree}"));
  expect(repo.zipdoc("sync")).toMatchObject({ status: 2, stderr: expect.stringContaining("git switch -c") });
  repo.git("switch", "-c", "kept");
  repo.ok("sync");
  expect(repo.git("log", "-1", "--format=%s")).toBe("Later");
});
