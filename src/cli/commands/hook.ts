import { Argument, type Command } from "commander";
import { HOOKS, type Hook } from "../../git/folders/hook-script.ts";
import { runHook } from "../../git/folders/run-hook.ts";
import { Repository } from "../../git/repository.ts";
import { examples } from "../command.ts";
import { EXIT_FINDING, say } from "../output.ts";

export function define(command: Command): void {
  command
    .description("keep documents and their folders in step; git's hooks run this")
    .addArgument(new Argument("<name>", "the hook").choices(HOOKS))
    .addHelpText("after", examples("zipdoc hook post-checkout"))
    .action(async (hook: Hook) => {
      if (!(await runHook(Repository.require(), hook, say))) process.exitCode = EXIT_FINDING;
    });
}
