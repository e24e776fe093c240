import { type SpawnSyncReturns, type StdioOptions, spawnSync } from "node:child_process";
import { cannotRunGit } from "../git/run.ts";

const ALIAS = "zipdoc-shell";

/**
 * Runs a user's shell command in git's sh, which cmd and PowerShell do not have on PATH. The paths are its arguments,
 * and never part of the shell's text.
 */
export function runWithPaths(
  command: string,
  paths: readonly string[],
  stdio: StdioOptions,
): SpawnSyncReturns<Buffer> {
  const options = { stdio, maxBuffer: Number.POSITIVE_INFINITY };
  // git starts an alias at the top of the work tree, and appends "$@" to it.
  const alias = `alias.${ALIAS}=!cd "./$GIT_PREFIX" || exit; ${command.trim()}`;
  const inGit = spawnSync("git", ["-c", alias, ALIAS, ...paths], options);
  if (!inGit.error) return inGit;
  // Two files can be compared where there is no git.
  const inSh = spawnSync("sh", ["-c", `${command.trim()} "$@"`, "sh", ...paths], options);
  if (inSh.error) throw cannotRunGit(inGit.error);
  return inSh;
}
