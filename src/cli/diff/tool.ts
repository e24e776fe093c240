import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type Comparison, textOf } from "../../diff/compare.ts";
import { pathOf } from "../../diff/versions.ts";
import { withTemporaryFolder } from "../../support/files.ts";
import { runWithPaths } from "../shell.ts";

/** The shell's statuses for a command that it could not start. A tool's own status only says that files differ. */
const NOT_STARTED = [126, 127];
/** In characters, which take up to three of a name's 255 bytes. */
const LONGEST_NAME = 80;

/** Opens the two text views in a program, and waits for it. */
export function openInTool(command: string, comparison: Comparison): Promise<void> {
  return withTemporaryFolder((folder) => {
    const paths = (["before", "after"] as const).map((side) => {
      const name = basename(comparison.pair[side]?.path ?? pathOf(comparison.pair)).slice(-LONGEST_NAME);
      const path = join(folder, side, `${name}.txt`);
      mkdirSync(join(folder, side));
      writeFileSync(path, textOf(comparison[side]));
      return path;
    });
    const { status } = runWithPaths(command, paths, "inherit");
    if (NOT_STARTED.includes(status ?? 0))
      throw new Error(`cannot start "${command}"; is it installed and on PATH?`);
  });
}
