import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { LAUNCHER } from "../support/sandbox.js";

/** Runs zipdoc, or git if the command starts with that word, with a kill at this step. Returns whether it came to it. */
export function killAt(step, folder, command) {
  const env = {
    NODE_OPTIONS: `--require "${join(import.meta.dirname, "kill-at.cjs")}"`,
    KILL_AT: `${step}`,
    KILL_COUNT: folder.write("../steps", "").path("../steps"),
  };
  const words = command.split(" ");
  const [program, ...args] = words[0] === "git" ? words : [process.execPath, LAUNCHER, ...words];
  folder.run(program, args, { env });
  return folder.read("../steps").length >= step;
}

/** Returns a function that puts the folder back as it is now. */
export function snapshot(folder) {
  const copy = mkdtempSync(folder.path("..", "copy-"));
  // Unlike cpSync, this keeps the times exactly, and `resolve` tells one merge from the next by them.
  execFileSync("cp", ["-a", `${folder.root}/.`, copy]);
  return () => {
    rmSync(folder.root, { recursive: true });
    execFileSync("cp", ["-a", copy, folder.root]);
    folder.tryGit("update-index", "-q", "--refresh");
  };
}

/** Kills the command at each of its steps in turn, always from the same start, and calls `check` after each. */
export function afterEachKill(folder, command, check) {
  const reset = snapshot(folder);
  let step = 1;
  for (; killAt(step, folder, command); step++) {
    try {
      expect(strays(folder)).toEqual([]);
      check();
    } catch (error) {
      error.message = `after a kill at step ${step}: ${error.message}`;
      throw error;
    }
    reset();
  }
  expect(step).toBeGreaterThan(1);
}

/** The temporary files that `git add -A` would take. */
function strays(folder) {
  const gitFolder = folder.path("..", "empty.git");
  folder.git("init", "--bare", "--template=", gitFolder);
  const files = folder.git(
    "--git-dir",
    gitFolder,
    "--work-tree=.",
    "ls-files",
    "--others",
    "--exclude-standard",
  );
  return files.split("\n").filter((path) => /\.tmp\b|\.merge_file/.test(path));
}
