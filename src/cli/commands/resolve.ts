import { statSync } from "node:fs";
import { relative } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Side } from "../../align/three.ts";
import { conflictJson } from "../../api/conflict-json.ts";
import {
  describeMarks,
  findMarkedDocuments,
  type MarkedDocument,
  unmergedDocuments,
} from "../../git/marked-documents.ts";
import { Repository } from "../../git/repository.ts";
import { asGitSpells } from "../../git/spelling.ts";
import { findConflictMarks } from "../../merge/conflict-marks.ts";
import { UserError } from "../../support/errors.ts";
import { withFile } from "../../support/files.ts";
import { plural, quoteArgument } from "../../support/text.ts";
import { examples } from "../command.ts";
import { EXIT_FINDING, printJson, printLines, say, sayFindings, sayWithDetails } from "../output.ts";
import { conflictLines, Dialogue } from "../resolve/ask.ts";
import { ConflictedFile } from "../resolve/conflicted-file.ts";

interface Flags {
  readonly list?: boolean;
  readonly json?: boolean;
  readonly take?: Map<number, Side>;
  readonly check?: boolean;
}

export function define(command: Command, launcher: string): void {
  command
    .description("settle the conflicts of a merge one by one, without Office")
    .usage("[--list [--json] | --take N=SIDE,...] [FILE]\n       zipdoc resolve --check [PATH...]")
    .argument("[file...]", "a document in which git has a conflict (default: each in turn)")
    .addOption(new Option("--list", "print the open conflicts, and change nothing").conflicts("take"))
    .addOption(new Option("--json", "print that list as JSON").implies({ list: true }).conflicts("take"))
    .addOption(
      new Option("--take <n=side,...>", "settle these conflicts, each for ours or theirs").argParser(
        parseChoices,
      ),
    )
    .addOption(
      new Option("--check", "exit 1 if a document still holds conflict marks").conflicts([
        "list",
        "json",
        "take",
      ]),
    )
    .addHelpText(
      "after",
      examples(
        "zipdoc resolve",
        "zipdoc resolve --take 1=ours,2=theirs budget.xlsx",
        "zipdoc resolve --check",
      ),
    )
    .action(async (paths: string[], { list, json, take, check }: Flags) => {
      if (check) return sayFindings((await markedAmong(paths)).map(describeMarks));
      const names = paths.length ? asGitSpells(paths) : allUnmerged();
      if (take && names.length !== 1)
        throw new UserError("--take is for one document with a conflict; name it");
      const files = names.map((name) => new ConflictedFile(name, launcher));
      if (list)
        return json
          ? printJson(asJson(files))
          : printLines(files.flatMap(({ name, open }) => [name, ...open.flatMap(conflictLines)]));
      if (files.length === 0) return say("no document has a conflict");
      await (take ? settle(files[0] as ConflictedFile, async () => take) : walkThrough(files));
    });
}

function parseChoices(value: string, earlier: Map<number, Side> | undefined): Map<number, Side> {
  const choices = value.split(",").map((choice): [number, Side] => {
    const [, number, side] = /^(\d+)=(ours|theirs)$/.exec(choice.trim()) ?? [];
    if (!side) throw new InvalidArgumentError("Write each choice like 1=ours or 2=theirs.");
    return [Number(number), side as Side];
  });
  return new Map([...(earlier ?? []), ...choices]);
}

function allUnmerged(): string[] {
  const repository = Repository.require();
  return unmergedDocuments(repository).map((path) =>
    relative(repository.absolute(repository.prefix), repository.absolute(path)),
  );
}

/** A file that is named is checked whatever git knows of it, and so at any size that a merge can be allowed. */
async function markedAmong(paths: readonly string[]): Promise<MarkedDocument[]> {
  const files = paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  const pathspecs = paths.filter((path) => !files.includes(path));
  const marked =
    pathspecs.length || files.length === 0 ? findMarkedDocuments(Repository.require(), pathspecs) : [];
  for (const path of files) {
    const marks = await withFile(path, (file) => findConflictMarks(file, Number.POSITIVE_INFINITY));
    if (marks.length) marked.push({ path, marks });
  }
  return marked;
}

function asJson(files: readonly ConflictedFile[]): object {
  return {
    files: files.map(({ name, open, refusal }) => ({
      path: name,
      canResolve: !refusal,
      conflicts: open.map(conflictJson),
    })),
  };
}

async function walkThrough(files: readonly ConflictedFile[]): Promise<void> {
  const dialogue = new Dialogue();
  try {
    for (const file of files) {
      if (dialogue.hasQuit) break;
      await settle(file, () => {
        printLines([`${file.name}: ${plural(file.open.length, "conflict")}`]);
        return dialogue.choose(file.open);
      });
    }
  } finally {
    dialogue.close();
  }
}

async function settle(file: ConflictedFile, choose: () => Promise<ReadonlyMap<number, Side>>): Promise<void> {
  if (file.refusal) {
    sayWithDetails(file.refusal);
    process.exitCode = EXIT_FINDING;
    return;
  }
  const choices = await choose();
  // With no conflict, the file may still be just ours: git may have merged it without zipdoc.
  if (choices.size > 0 || file.open.length === 0) await file.settle(choices);
  if (file.open.length > 0) sayFindings([`${file.name}: ${plural(file.open.length, "conflict")} left`]);
  else say(`${file.name}: no conflict is left; now run: git add -- ${quoteArgument(file.name)}`);
}
