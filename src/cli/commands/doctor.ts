import type { Command } from "commander";
import { examine } from "../../git/doctor/doctor.ts";
import { Repository } from "../../git/repository.ts";
import { installationAt } from "../../git/setup/launch-command.ts";
import { adviceOnUntrackedZips } from "../../git/untracked-zips.ts";
import { examples } from "../command.ts";
import { EXIT_FINDING, printLines } from "../output.ts";

export function define(command: Command, launcher: string): void {
  command
    .description("try the set-up and explain each fault")
    .option("--fix", "mend what is safe; never stages or discards an edit")
    .addHelpText("after", examples("zipdoc doctor --fix"))
    .action(async ({ fix = false }: { fix?: boolean }) => {
      const repository = Repository.require();
      const findings = examine(repository, installationAt(launcher), fix);
      for await (const { title, fixed, remaining } of findings) {
        printLines(fixed.map(({ problem }) => `fixed  ${problem}`));
        if (remaining.length === 0) printLines([`ok     ${title}`]);
        for (const fault of remaining) {
          const shortcut = fault.fix && !fix ? ' (or run "zipdoc doctor --fix")' : "";
          const advice = `       To mend it, ${fault.remedy}${shortcut}`;
          printLines([`FAULT  ${fault.problem}`]);
          printLines(fault.command ? [`${advice}:`, `         ${fault.command}`] : [`${advice}.`]);
          process.exitCode = EXIT_FINDING;
        }
      }
      printLines((await adviceOnUntrackedZips(repository)).map((advice) => `hint   ${advice}`));
    });
}
