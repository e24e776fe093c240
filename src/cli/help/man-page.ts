// The manual page, in the man macros of roff, from the commands' own help.
import { type Command, Help } from "commander";

const help = new Help();

export function manPage(program: Command): string {
  const commands = help.visibleCommands(program).filter((command) => command.name() !== "help");
  const lines = [
    `.TH ZIPDOC 1 "" "zipdoc ${program.version()}"`,
    ...[".SH NAME", `zipdoc \\- ${escaped(program.description())}`],
    ...[".SH SYNOPSIS", ".B zipdoc", ".I command", ".br", ".B git zipdoc", ".I command"],
    ".SH COMMANDS",
    ...commands.flatMap(commandLines),
    ".SH EXIT STATUS",
    "0 for success, 1 for a finding such as a conflict or a failed check, and 2 for an error.",
    ".SH SEE ALSO",
    "The folder docs in the installed package holds the full manual.",
  ];
  return `${lines.join("\n")}\n`;
}

function commandLines(command: Command): string[] {
  const item = (term: string, description: string): string[] => [
    ".TP",
    `\\fB${escaped(term)}\\fR`,
    escaped(description),
  ];
  const options = help.visibleOptions(command).filter(({ long }) => long !== "--help");
  return [
    `.SS ${escaped(command.name())}`,
    ...[
      ".nf",
      ...help
        .commandUsage(command)
        .split("\n")
        .map((line) => escaped(line.trim())),
      ".fi",
      ".PP",
    ],
    escaped(command.description()),
    ...help.visibleArguments(command).flatMap((argument) => item(argument.name(), argument.description)),
    ...options.flatMap((option) => item(help.optionTerm(option), help.optionDescription(option))),
  ];
}

/** A line that starts with a dot or an apostrophe would be a request, and a bare hyphen would not paste as one. */
function escaped(text: string): string {
  return `\\&${text.replaceAll("\\", "\\e").replaceAll("-", "\\-")}`;
}
