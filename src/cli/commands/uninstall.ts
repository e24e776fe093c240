import type { Command } from "commander";
import { uninstall } from "../../git/setup/uninstall.ts";
import { uninstallHg } from "../../hg/install.ts";
import { examples } from "../command.ts";
import { say } from "../output.ts";

export function define(command: Command): void {
  command
    .description("remove the git config that install wrote")
    .option("--global", "remove the config for every repository")
    .option("--attributes", "also remove zipdoc's block from .gitattributes, which your team shares")
    .option("--hg", "remove zipdoc from Mercurial instead of git")
    .addHelpText("after", examples("zipdoc uninstall"))
    .action(({ global, hg, attributes = false }: { global?: boolean; hg?: boolean; attributes?: boolean }) =>
      (hg ? uninstallHg : uninstall)({ scope: global ? "global" : "local", attributes, report: say }),
    );
}
