import { type Command, Option } from "commander";
import { syncFolders } from "../../git/folders/mode.ts";
import type { SyncOptions } from "../../git/folders/sync.ts";
import { Repository } from "../../git/repository.ts";
import { installationAt } from "../../git/setup/launch-command.ts";
import { usesFolders } from "../../git/setup/tracking.ts";
import { UserError } from "../../support/errors.ts";
import { examples } from "../command.ts";
import { say, sayFindings } from "../output.ts";

export function define(command: Command, launcher: string): void {
  const keep = new Option("--keep <side>", "let this side win, and keep the other as .orig");
  command
    .description("bring documents and their tracked folders into step, and stage both")
    .argument("[path...]", "limit it to these documents or directories (default: the whole repository)")
    .addOption(keep.choices(["document", "folder"]))
    .addHelpText("after", examples("zipdoc sync", "zipdoc sync --keep folder report.docx"))
    .action(async (paths: string[], { keep }: Pick<SyncOptions, "keep">) => {
      const repository = Repository.require();
      if (!usesFolders(repository))
        throw new UserError('no pattern is kept as folders; run "zipdoc track --folder PATTERN"');
      if (keep && paths.length === 0) throw new UserError("name the documents that --keep is for");
      sayFindings(await syncFolders(repository, installationAt(launcher), paths, { keep, report: say }));
    });
}
