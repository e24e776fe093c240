import { type Command, InvalidArgumentError, Option } from "commander";
import { IGNORABLE, type Kind } from "../../diff/changes.ts";
import { examples } from "../command.ts";
import type { DiffFlags } from "../diff/flags.ts";

export function define(command: Command): void {
  command
    .description("compare two files, two directories, or versions in git")
    .usage("[options] (OLD NEW | [--cached] [REVISION [REVISION]] [-- PATH...])")
    .argument("[operand...]", "two files or directories, or revisions and paths as for git diff")
    .option("--cached", "compare the index with HEAD, or with the revision")
    .addOption(new Option("--staged", "the same as --cached").implies({ cached: true }))
    .option("--stat", "only count the changes in each file")
    .addOption(new Option("--xml", "print a unified diff of each part").conflicts(["stat", "html", "tool"]))
    .addOption(
      new Option("--markdown", "print a summary for a pull request").conflicts([
        "stat",
        "xml",
        "json",
        "tool",
      ]),
    )
    .addOption(new Option("--json", "print the changes as JSON").conflicts(["stat", "xml", "tool"]))
    .addOption(
      new Option("--all", "list recalculated results and refreshed tables of contents in full").conflicts(
        "xml",
      ),
    )
    .addOption(
      new Option("--ignore <kind,...>", `leave out ${IGNORABLE.join(", ")}`)
        .argParser(parseKinds)
        .conflicts("xml"),
    )
    .option("--no-pager", "do not use git's pager on a terminal")
    .option("--html <file>", "write one page for the browser; - is stdout")
    .option("--pictures", "with --html, add each changed slide or page as LibreOffice draws it")
    .addOption(
      new Option("--redline <file>", "write a docx or odt with the changes as tracked changes").conflicts([
        "stat",
        "xml",
        "markdown",
        "json",
        "all",
        "ignore",
        "html",
        "tool",
      ]),
    )
    .option("--author <name>", "with --redline, whose the tracked changes are")
    .addOption(
      new Option("--tool <command>", "open each file's two text views in this program").conflicts([
        "stat",
        "html",
        "quiet",
      ]),
    )
    .option("--exit-code", "exit 1 if there are differences")
    .addOption(new Option("--quiet", "print nothing; implies --exit-code").implies({ exitCode: true }))
    .addOption(
      new Option("--color <when>", "--color alone means always")
        .choices(["auto", "always", "never"])
        .default("auto"),
    )
    .option("--no-color", "the same as --color=never")
    .addHelpText(
      "after",
      examples(
        "zipdoc diff old.docx new.docx",
        "zipdoc diff main...HEAD --html review.html",
        "zipdoc diff --cached -- budget.xlsx",
      ),
    )
    .action(async (operands: string[], flags: DiffFlags) => {
      if (flags.pictures && flags.html === undefined) command.error("error: --pictures needs --html");
      if (flags.author !== undefined && flags.redline === undefined)
        command.error("error: --author needs --redline");
      const { runDiff } = await import("../diff/run.ts");
      // commander drops the `--`, which tells paths from revisions.
      const separator = process.argv.indexOf("--");
      const paths = separator < 0 ? undefined : process.argv.slice(separator + 1);
      await runDiff({ leading: operands.slice(0, operands.length - (paths?.length ?? 0)), paths }, flags);
    });

  // As in git, a bare --color must not take the next argument for its value.
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (args) =>
    parseOptions(args.map((arg) => (arg === "--color" ? "--color=always" : arg)));
}

function parseKinds(value: string, earlier: ReadonlySet<Kind> | undefined): Set<Kind> {
  const kinds = value.split(",").map((name) => {
    const kind = IGNORABLE.find((known) => known === name.trim());
    if (!kind) throw new InvalidArgumentError(`The kinds are ${IGNORABLE.join(", ")}.`);
    return kind;
  });
  return new Set([...(earlier ?? []), ...kinds]);
}
