import type { Command } from "commander";
import { serveFilter } from "../../git/filter-process.ts";
import { examples, levelOption } from "../command.ts";
import { say } from "../output.ts";

export function define(command: Command): void {
  command
    .description("clean and smudge many files for one git command (git runs this)")
    .addOption(levelOption())
    .addHelpText("after", examples('git config filter.zipdoc.process "zipdoc filter-process --level 6"'))
    .action(({ level }: { level?: number }) => serveFilter({ level, warn: say }));
}
