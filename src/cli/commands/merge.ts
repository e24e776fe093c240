import { type Command, Option } from "commander";
import type { Side, Three } from "../../align/three.ts";
import { type Storage, storageOf, unmergedVersions, withoutPointers } from "../../git/merge-driver.ts";
import { mergeLabels } from "../../git/merge-labels.ts";
import { asGitSpells } from "../../git/spelling.ts";
import { blocksOf, bufferSource, readAll } from "../../support/bytes.ts";
import { UserError } from "../../support/errors.ts";
import { replaceFile, withFile } from "../../support/files.ts";
import { examples, maxSizeOption } from "../command.ts";
import { performInChild } from "../merge/child.ts";
import type { MergeTask } from "../merge/task.ts";
import { EXIT_FINDING, say, sayWithDetails } from "../output.ts";

interface MergeFlags {
  readonly output?: string;
  readonly path?: string;
  readonly ours?: boolean;
  readonly theirs?: boolean;
  readonly maxSize?: number;
  readonly virtualBase?: boolean;
}

interface Job {
  readonly inputs: Three<Buffer>;
  readonly output: string;
  /** What messages call the document. */
  readonly name: string;
  readonly isFromIndex?: boolean;
  readonly maxSize?: number;
  /** Set if the result is a blob, and not a work file. */
  readonly storage?: Storage;
}

export function define(command: Command, launcher: string): void {
  command
    .description("merge two edited versions of a document, keeping the edits of both")
    .usage("[options] BASE OURS THEIRS\n       zipdoc merge [--ours | --theirs] FILE")
    .argument("<file...>", "three versions, or one file in which git has a conflict, to merge it afresh")
    .option("-o, --output <file>", "write here (default: replace OURS)")
    .option("--path <name>", "the document's path in the repository: write the form that git stores for it")
    .addOption(new Option("--ours", "let ours win each conflict").conflicts("theirs"))
    .option("--theirs", "let theirs win each conflict")
    .addOption(maxSizeOption())
    .addOption(new Option("--virtual-base", "merge two common ancestors for git").hideHelp())
    .addHelpText(
      "after",
      examples(
        "zipdoc merge old.docx mine.docx yours.docx -o both.docx",
        "zipdoc merge --theirs report.docx",
      ),
    )
    .action(async (files: string[], flags: MergeFlags) => run(await jobOf(files, flags), flags, launcher));
}

async function jobOf(files: readonly string[], { output, path, maxSize }: MergeFlags): Promise<Job> {
  const [first = "", ours, theirs] = files;
  if (files.length === 1) {
    const [name = first] = asGitSpells(files);
    const inputs = unmergedVersions(name);
    maxSize ??= storageOf(name)?.settings?.maxSize;
    return { inputs, output: output ?? name, name, isFromIndex: true, maxSize };
  }
  if (ours === undefined || theirs === undefined || files.length > 3)
    throw new UserError("name three files, BASE OURS THEIRS, or one file in which git has a conflict");
  const storage = path === undefined ? undefined : storageOf(path);
  return {
    inputs: {
      base: await withFile(first, readAll),
      ours: await withFile(ours, readAll),
      theirs: await withFile(theirs, readAll),
    },
    output: output ?? ours,
    name: path ?? output ?? ours,
    maxSize: maxSize ?? storage?.settings?.maxSize,
    storage,
  };
}

function run(job: Job, flags: MergeFlags, launcher: string): void {
  const { output, name, isFromIndex, maxSize, storage } = job;
  const isInGit = isFromIndex || flags.path !== undefined;
  const task: MergeTask = {
    inputs: withoutPointers(job.inputs, name),
    name,
    host: isInGit ? "git" : undefined,
    labels: isInGit ? mergeLabels() : undefined,
    favoured: (["ours", "theirs"] satisfies Side[]).find((side) => flags[side]),
    maxSize,
    settings: storage?.settings,
    isFromIndex,
    isVirtualBase: flags.virtualBase,
  };
  const { content, report, notices = [] } = performInChild(task, launcher);
  if (content && storage && !flags.virtualBase)
    replaceFile(output, blocksOf(storage.blobOf(bufferSource(content))));
  else replaceFile(output, [content ?? job.inputs.ours]);
  for (const notice of notices) say(`${task.name}: ${notice}`);
  if (report.length === 0) return;
  sayWithDetails(report);
  process.exitCode = EXIT_FINDING;
}
