import { Argument, type Command } from "commander";
import { examples } from "../command.ts";
import { completionScript, SHELLS } from "../help/completion.ts";
import { print } from "../output.ts";

export function define(command: Command, _launcher: string, wholeProgram: () => Promise<Command>): void {
  command
    .description("print a script that completes zipdoc's commands and flags in a shell")
    .addArgument(new Argument("<shell>", "the shell").choices(Object.keys(SHELLS)))
    .addHelpText(
      "after",
      examples(
        'eval "$(zipdoc completion bash)"',
        "zipdoc completion fish | source",
        "zipdoc completion powershell | Out-String | Invoke-Expression",
      ),
    )
    .action(async (shell: keyof typeof SHELLS) => print(completionScript(await wholeProgram(), shell)));
}
