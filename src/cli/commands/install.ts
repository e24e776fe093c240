import type { Command } from "commander";
import { install } from "../../git/setup/install.ts";
import { examples } from "../command.ts";
import { say } from "../output.ts";

export function define(command: Command, launcher: string): void {
  command
    .description("set up git, and track the usual document types")
    .option("--global", "write the git config for every repository")
    .option("--force", "replace zipdoc config that someone else wrote")
    .addHelpText("after", examples("zipdoc install", "zipdoc install --global"))
    .action(({ global, force = false }: { global?: boolean; force?: boolean }) =>
      install(
        { node: process.execPath, launcher },
        { scope: global ? "global" : "local", force, report: say },
      ),
    );
}
