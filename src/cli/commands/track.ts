import type { Command } from "commander";
import type { TidyRules } from "../../formats/tidy/rules.ts";
import { adoptDocuments } from "../../git/folders/mode.ts";
import { Repository } from "../../git/repository.ts";
import { hasFilter } from "../../git/setup/config.ts";
import { installationAt } from "../../git/setup/launch-command.ts";
import { listTracked, track } from "../../git/setup/tracking.ts";
import { keepingWorkFilesUnmodified } from "../../git/setup/work-files.ts";
import { asGitSpells } from "../../git/spelling.ts";
import { UserError } from "../../support/errors.ts";
import { examples, tidyOption } from "../command.ts";
import { printLines, say, sayFindings } from "../output.ts";

interface Flags {
  readonly tidy?: TidyRules | false;
  readonly folder?: boolean;
}

export function define(command: Command, launcher: string): void {
  command
    .description("add patterns to .gitattributes, or list the tracked ones")
    .argument("[pattern...]", "a gitattributes pattern; quote it, so that the shell leaves it alone")
    .addOption(tidyOption())
    .option("--no-tidy", "turn the patterns' tidy rules off")
    .option("--folder", "commit each document's unpacked folder beside it")
    .addHelpText(
      "after",
      examples(
        'zipdoc track "*.kra" "models/*.3mf"',
        'zipdoc track --tidy all "*.xlsx"',
        'zipdoc track --folder "*.docx"',
      ),
    )
    .action(async (patterns: string[], flags: Flags) => {
      const repository = Repository.require();
      if (patterns.length === 0) return list(repository, flags);

      const tidy = flags.tidy === false ? new Set([]) : flags.tidy;
      function trackAll(): void {
        for (const pattern of asGitSpells(patterns)) {
          const isChanged = track(repository, pattern, { tidy, folder: flags.folder });
          say(isChanged ? `tracking ${pattern}` : `${pattern} is already tracked`);
        }
      }
      if (tidy && hasFilter(repository)) await keepingWorkFilesUnmodified(repository, say, trackAll);
      else trackAll();

      if (flags.folder) {
        sayFindings(await adoptDocuments(repository, installationAt(launcher), say));
        say("commit .gitattributes with the folders");
      }
      if (!hasFilter(repository)) say('git does not know the filter yet; run "zipdoc install"');
    });
}

function list(repository: Repository, { tidy, folder }: Flags): void {
  if (tidy !== undefined || folder) throw new UserError('name a pattern, such as "*.docx"');
  printLines(
    listTracked(repository).map(({ pattern, file, settings }) =>
      [pattern, `(${file})`, ...settings].join(" "),
    ),
  );
}
