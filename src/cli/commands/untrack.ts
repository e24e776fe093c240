import type { Command } from "commander";
import { Repository } from "../../git/repository.ts";
import { untrack } from "../../git/setup/tracking.ts";
import { keepingWorkFilesUnmodified } from "../../git/setup/work-files.ts";
import { examples } from "../command.ts";
import { say } from "../output.ts";

export function define(command: Command): void {
  command
    .description("remove patterns from .gitattributes")
    .argument("<pattern...>", 'a pattern as "zipdoc track" lists it')
    .addHelpText("after", examples('zipdoc untrack "*.epub"'))
    .action((patterns: string[]) => {
      const repository = Repository.require();
      return keepingWorkFilesUnmodified(repository, say, () => {
        for (const pattern of patterns) {
          say(untrack(repository, pattern) ? `no longer tracking ${pattern}` : `${pattern} was not tracked`);
        }
      });
    });
}
