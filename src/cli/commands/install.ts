import { sep } from "node:path";
import type { Command } from "commander";
import { Repository } from "../../git/repository.ts";
import { install } from "../../git/setup/install.ts";
import { installationAt } from "../../git/setup/launch-command.ts";
import { adviceOnUntrackedZips } from "../../git/untracked-zips.ts";
import { installHg } from "../../hg/install.ts";
import { examples } from "../command.ts";
import { say } from "../output.ts";

const NPX_CACHE = "_npx";

export function define(command: Command, launcher: string): void {
  command
    .description("set up git, and track the usual document types")
    .option("--global", "write the git config for every repository")
    .option("--force", "replace an older filter, or zipdoc config that someone else wrote")
    .option("--hg", "set up Mercurial instead of git")
    .addHelpText("after", examples("zipdoc install", "zipdoc install --global"))
    .action(async ({ global, hg, force = false }: { global?: boolean; hg?: boolean; force?: boolean }) => {
      const options = { scope: global ? "global" : "local", force, report: say } as const;
      await (hg ? installHg : install)(installationAt(launcher), options);
      const repository = hg || global ? undefined : Repository.find();
      for (const advice of repository ? await adviceOnUntrackedZips(repository) : []) say(advice);
      if (launcher.split(sep).includes(NPX_CACHE))
        say(
          "warning: the config names a copy in npx's cache, and stops working when that is cleared; " +
            'install zipdoc globally or as a dev dependency, then run "zipdoc install" again',
        );
    });
}
