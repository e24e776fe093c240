import { type Command, Option } from "commander";
import { selectPairs } from "../../git/folders/select.ts";
import { dropStandIn } from "../../git/folders/stand-in.ts";
import { type SyncOptions, sync } from "../../git/folders/sync.ts";
import { Repository } from "../../git/repository.ts";
import { usesFolders } from "../../git/setup/tracking.ts";
import { UserError } from "../../support/errors.ts";
import { examples } from "../command.ts";
import { say, sayFindings } from "../output.ts";

export function define(command: Command): void {
  const keep = new Option("--keep <side>", "let this side win, and keep the other as .orig");
  command
    .description("bring documents and their tracked folders into step, and stage the folders")
    .argument("[path...]", "limit it to these documents or directories (default: the whole repository)")
    .addOption(keep.choices(["document", "folder"]))
    .addHelpText("after", examples("zipdoc sync", "zipdoc sync --keep folder report.docx"))
    .action(async (paths: string[], { keep }: Pick<SyncOptions, "keep">) => {
      const repository = Repository.require();
      if (!usesFolders(repository))
        throw new UserError('no pattern is kept as folders; run "zipdoc track --folder PATTERN"');
      if (keep && paths.length === 0) throw new UserError("name the documents that --keep is for");
      dropStandIn(repository);
      const only = paths.length ? selectPairs(repository, paths) : undefined;
      sayFindings(await sync(repository, { mode: "stage", keep, only, report: say }));
    });
}
