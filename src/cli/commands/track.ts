import type { Command } from "commander";
import { Repository } from "../../git/repository.ts";
import { hasFilter } from "../../git/setup/config.ts";
import { listTracked, track } from "../../git/setup/tracking.ts";
import { examples } from "../command.ts";
import { printLines, say } from "../output.ts";

export function define(command: Command): void {
  command
    .description("add patterns to .gitattributes, or list the tracked ones")
    .argument("[pattern...]", "a gitattributes pattern; quote it, so that the shell leaves it alone")
    .addHelpText("after", examples('zipdoc track "*.kra" "models/*.3mf"'))
    .action((patterns: string[]) => {
      const repository = Repository.require();
      if (patterns.length === 0) {
        printLines(listTracked(repository).map(({ pattern, file }) => `${pattern} (${file})`));
        return;
      }
      for (const pattern of patterns) {
        say(track(repository, pattern) ? `tracking ${pattern}` : `${pattern} is already tracked`);
      }
      if (!hasFilter(repository)) say('git does not know the filter yet; run "zipdoc install"');
    });
}
