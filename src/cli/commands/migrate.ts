import { type Command, Option } from "commander";
import type { AttributeOptions } from "../../git/migrate/attribute-edits.ts";
import { undo } from "../../git/migrate/backup.ts";
import { estimate } from "../../git/migrate/estimate.ts";
import { migrate } from "../../git/migrate/migrate.ts";
import { openRepository } from "../../git/migrate/preconditions.ts";
import { UserError } from "../../support/errors.ts";
import { plural } from "../../support/text.ts";
import { examples, tidyOption } from "../command.ts";
import { reportEstimate, reportMigration, warnOfMissedBranches } from "../migrate-report.ts";
import { say } from "../output.ts";
import { agrees, canAsk, withProgressBar } from "../terminal.ts";

interface Flags extends AttributeOptions {
  readonly dryRun?: boolean;
  readonly yes?: boolean;
  readonly undo?: boolean;
}

export function define(command: Command, launcher: string): void {
  command
    .description("rewrite history so that every past version is in stored form")
    .option("--dry-run", "change nothing; measure the packed size of each document now and after")
    .option("--yes", "do not ask before rewriting")
    .addOption(
      new Option("--undo", "restore the last migration's backup").conflicts(["dryRun", "tidy", "fromLfs"]),
    )
    .addOption(tidyOption())
    .option("--from-lfs", "also bring documents out of Git LFS")
    .addHelpText("after", examples("zipdoc migrate --dry-run", "zipdoc migrate --tidy all"))
    .action(async (flags: Flags) => {
      const git = openRepository();
      if (flags.undo) return say(`restored ${plural(await undo(git), "ref")} from the backup`);
      warnOfMissedBranches(git);
      const options = { tidy: flags.tidy, fromLfs: flags.fromLfs, launcher };
      if (flags.dryRun)
        return reportEstimate(
          await withProgressBar("Converting", (progress) => estimate(git, { ...options, progress })),
        );
      const result = await withProgressBar("Converting", (progress) =>
        migrate(git, { ...options, progress }, () => confirm(flags)),
      );
      reportMigration(git, result);
    });
}

async function confirm({ yes }: Flags): Promise<void> {
  if (yes) return;
  if (!canAsk()) throw new UserError("this rewrites history, and there is no terminal to ask on; pass --yes");
  if (!(await agrees("Rewrite all branches and tags? Commits get new ids and lose their signatures.")))
    throw new UserError("nothing was changed");
}
