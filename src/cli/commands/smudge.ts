import type { Command } from "commander";
import { smudge } from "../../filter/smudge.ts";
import { examples, levelOption } from "../command.ts";
import { type FilterFlags, runFilter, withFilterArguments } from "../run-filter.ts";

export function define(command: Command): void {
  withFilterArguments(command)
    .description("compress a stored document again")
    .addOption(levelOption())
    .addHelpText("after", examples("zipdoc smudge stored.docx -o report.docx"))
    .action((file: string | undefined, flags: FilterFlags & { level?: number }) =>
      runFilter(file, flags, (input) => smudge(input, flags)),
    );
}
