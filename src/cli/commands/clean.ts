import type { Command } from "commander";
import { type CleanOptions, clean } from "../../filter/clean.ts";
import { examples, tidyOption } from "../command.ts";
import { type FilterFlags, runFilter, withFilterArguments } from "../run-filter.ts";

export function define(command: Command): void {
  withFilterArguments(command)
    .description("write a document in its stored, uncompressed form")
    .addOption(tidyOption())
    .addHelpText(
      "after",
      examples("zipdoc clean report.docx -o stored.docx", "zipdoc clean --tidy all a.xlsx -o a.xlsx"),
    )
    .action((file: string | undefined, flags: FilterFlags & CleanOptions) =>
      runFilter(file, flags, (input) => clean(input, flags)),
    );
}
