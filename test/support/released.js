import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe } from "vitest";
import { PROJECT } from "./sandbox.js";

/** zipdoc 0.1.0. */
const RELEASE = "73df731beb7b14790fdc278f59b6b6a187f36b37";
const CACHE = join(PROJECT, "node_modules", ".cache");

/** A `describe` that needs the released commit, which a shallow clone lacks: skipped there, except in CI. */
export function describeWithRelease(title, body) {
  const isMissing = spawnSync("git", ["cat-file", "-e", RELEASE], { cwd: PROJECT }).status !== 0;
  const isSkipped = isMissing && !process.env.CI;
  describe.skipIf(isSkipped)(isSkipped ? `${title} (needs the project's history)` : title, body);
}

/** The launcher of the released commit's own build, made at the first call. */
export function releasedLauncher() {
  // Its saved bytecode suits only the Node that built it.
  const folder = join(CACHE, `zipdoc-${RELEASE}-${process.version}`);
  if (!existsSync(folder)) build(folder);
  return join(folder, "bin", "zipdoc.js");
}

function build(folder) {
  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(`${folder}-`);
  const archive = execFileSync("git", ["archive", RELEASE], { cwd: PROJECT, maxBuffer: 2 ** 30 });
  execFileSync("tar", ["-x", "-C", scratch], { input: archive });
  symlinkSync(join(PROJECT, "node_modules"), join(scratch, "node_modules"));
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: scratch });
  try {
    renameSync(scratch, folder);
  } catch (error) {
    // Another test file got there first.
    if (!existsSync(folder)) throw error;
    rmSync(scratch, { recursive: true });
  }
}
