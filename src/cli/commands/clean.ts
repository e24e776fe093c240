import type { Command } from "commander";
import { clean } from "../../filter/clean.ts";
import { examples } from "../command.ts";
import { type FilterFlags, runFilter, withFilterArguments } from "../run-filter.ts";

export function define(command: Command): void {
  withFilterArguments(command)
    .description("write a document in its stored, uncompressed form")
    .addHelpText("after", examples("zipdoc clean report.docx -o stored.docx"))
    .action((file: string | undefined, flags: FilterFlags) =>
      runFilter(file, flags, (input) => clean(input, flags)),
    );
}
