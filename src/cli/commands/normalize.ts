import type { Command } from "commander";
import { checkNormalized, type NormalizeReport, normalize } from "../../git/normalize.ts";
import { Repository } from "../../git/repository.ts";
import { hasFilter } from "../../git/setup/config.ts";
import { plural } from "../../support/text.ts";
import { examples } from "../command.ts";
import { EXIT_FINDING, printJson, printLines, say } from "../output.ts";

export function define(command: Command): void {
  command
    .description("stage the stored form of tracked documents, or check for it in CI")
    .argument("[path...]", "limit it to these paths (default: the whole repository)")
    .option("--check", "change nothing; list what is not normalized and exit 1")
    .option("--json", "print the report as JSON")
    .addHelpText("after", examples("zipdoc normalize", "zipdoc normalize --check --json"))
    .action(async (paths: string[], { check = false, json }: { check?: boolean; json?: boolean }) => {
      const repository = Repository.require();
      const report = await (check ? checkNormalized : normalize)(repository, paths);
      if (json) printJson(report);
      else printReport(report, check);
      if (check && report.staleFolders.length > 0) process.exitCode = EXIT_FINDING;
      if (report.notNormalized.length === 0) return;
      if (check) process.exitCode = EXIT_FINDING;
      else if (!hasFilter(repository)) say('run "zipdoc install", or git will show these files as modified');
    });
}

function printReport(
  { checked, notNormalized, skipped, staleFolders }: NormalizeReport,
  check: boolean,
): void {
  for (const { path, reason } of skipped) say(`${path}: ${reason}; left unchanged`);
  for (const folder of staleFolders) say(`${folder} is stale; run "zipdoc sync" and commit`);
  printLines(notNormalized);
  const share = `${notNormalized.length} of ${plural(checked, "document")}`;
  if (checked === 0) say("no tracked file has filter=zipdoc in .gitattributes");
  else if (notNormalized.length === 0) say(`checked ${plural(checked, "document")}; nothing to normalize`);
  else
    say(
      check ? `${share} not normalized; run "zipdoc normalize" and commit` : `staged ${share}; commit them`,
    );
}
