import { type SpawnSyncReturns, type StdioOptions, spawnSync } from "node:child_process";
import { describeError, UserError } from "../support/errors.ts";

/** Runs a user's shell command as git would. The paths are its arguments, and never part of the shell's text. */
export function runWithPaths(
  command: string,
  paths: readonly string[],
  stdio: StdioOptions,
): SpawnSyncReturns<Buffer> {
  const result = spawnSync("sh", ["-c", `${command.trim()} "$@"`, "sh", ...paths], {
    stdio,
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  if (result.error) throw new UserError(`cannot run sh (${describeError(result.error)})`);
  return result;
}
