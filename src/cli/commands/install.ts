import type { Command } from "commander";
import { DOCUMENT_EXTENSIONS } from "../../git/setup/default-block.ts";
import { install } from "../../git/setup/install.ts";
import { installHg } from "../../hg/install.ts";
import { examples } from "../command.ts";
import { say } from "../output.ts";

export function define(command: Command, launcher: string): void {
  command
    .description("set up git, and track the usual document types")
    .option("--global", "write the git config for every repository")
    .option("--force", "replace an older filter, or zipdoc config that someone else wrote")
    .option("--hg", "set up Mercurial instead of git")
    .addHelpText("after", examples("zipdoc install", "zipdoc install --global"))
    .action(({ global, hg, force = false }: { global?: boolean; hg?: boolean; force?: boolean }) =>
      hg
        ? installHg(
            { node: process.execPath, launcher, extensions: DOCUMENT_EXTENSIONS },
            { isGlobal: Boolean(global), report: say },
          )
        : install(
            { node: process.execPath, launcher },
            { scope: global ? "global" : "local", force, report: say },
          ),
    );
}
