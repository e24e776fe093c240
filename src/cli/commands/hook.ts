import { Argument, type Command } from "commander";
import { HOOKS, RETIRED_HOOK } from "../../git/folders/hook-script.ts";
import { type HookCall, runHook } from "../../git/folders/run-hook.ts";
import { Repository } from "../../git/repository.ts";
import { installationAt } from "../../git/setup/launch-command.ts";
import { examples } from "../command.ts";
import { EXIT_FINDING, say } from "../output.ts";

export function define(command: Command, launcher: string): void {
  command
    .description("keep documents and their folders in step; git's hooks run this")
    .addArgument(new Argument("<name>", "the hook").choices([...HOOKS, RETIRED_HOOK]))
    .argument("[argument...]", "what git passed to the hook")
    .addHelpText("after", examples("zipdoc hook pre-commit"))
    .action(async (hook: HookCall["hook"], args: string[]) => {
      const call = { hook, args, installation: installationAt(launcher), report: say };
      if (!(await runHook(Repository.require(), call))) process.exitCode = EXIT_FINDING;
    });
}
