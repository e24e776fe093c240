import type { Command } from "commander";
import { releasingDocuments } from "../../git/folders/mode.ts";
import { Repository } from "../../git/repository.ts";
import { installationAt } from "../../git/setup/launch-command.ts";
import { isKeptAsFolder, untrack, untrackFolder } from "../../git/setup/tracking.ts";
import { keepingWorkFilesUnmodified } from "../../git/setup/work-files.ts";
import { examples } from "../command.ts";
import { say } from "../output.ts";

export function define(command: Command, launcher: string): void {
  command
    .description("remove patterns from .gitattributes")
    .argument("<pattern...>", 'a pattern as "zipdoc track" lists it')
    .addHelpText("after", examples('zipdoc untrack "*.epub"'))
    .action(async (patterns: string[]) => {
      const repository = Repository.require();
      const folders = patterns.filter((pattern) => isKeptAsFolder(repository, pattern));
      if (folders.length) {
        await releasingDocuments(repository, installationAt(launcher), say, () => {
          for (const pattern of folders) untrackFolder(repository, pattern);
        });
        say(`no longer keeping ${folders.join(", ")} as folders; commit .gitattributes too`);
      }
      await keepingWorkFilesUnmodified(repository, say, () => {
        for (const pattern of patterns.filter((pattern) => !folders.includes(pattern))) {
          say(untrack(repository, pattern) ? `no longer tracking ${pattern}` : `${pattern} was not tracked`);
        }
      });
    });
}
