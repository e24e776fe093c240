import { statSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import type { Command } from "commander";
import { holds } from "../../folder/disk.ts";
import { folderNameOf } from "../../folder/layout.ts";
import { withoutLastSlash } from "../../folder/paths.ts";
import { documentsUnder } from "../../folder/scan.ts";
import { type UnpackOptions, unpack } from "../../folder/unpack.ts";
import { DOCUMENT_EXTENSIONS } from "../../git/setup/documents.ts";
import { describeError, UserError } from "../../support/errors.ts";
import { examples, maxSizeOption, tidyOption } from "../command.ts";
import { EXIT_ERROR, printLines, say } from "../output.ts";

interface Job {
  readonly document: string;
  readonly folder: string;
}

export function define(command: Command): void {
  command
    .description("write the parts of each document to a folder beside it, such as report.docx.d")
    .argument("<path...>", "documents, or directories to search for them")
    .option("-o, --output <dir>", "the folder for one document; otherwise, where to put the folders")
    .addOption(tidyOption())
    .addOption(maxSizeOption())
    .option("--force", "replace a folder that has edits or that zipdoc did not make, keeping it as .orig")
    .addHelpText("after", examples("zipdoc unpack report.docx", "zipdoc unpack --tidy indent docs -o parts"))
    .action(async (paths: string[], { output, ...options }: UnpackOptions & { output?: string }) => {
      const jobs = paths.flatMap((path) => jobsFor(path, output, paths.length === 1));
      if (jobs.length === 0) say("found no documents");
      const owners = new Map<string, string>();
      for (const job of jobs) {
        const owner = owners.get(resolve(job.folder));
        if (!owner) {
          owners.set(resolve(job.folder), job.document);
          await run(job, options).catch(fail);
        } else if (resolve(owner) !== resolve(job.document)) {
          fail(`${job.document}: ${job.folder} is taken by ${owner}; unpack the two apart`);
        }
      }
    });
}

function jobsFor(path: string, output: string | undefined, isAlone: boolean): Job[] {
  const jobOf = (document: string, name: string): Job => ({
    document,
    folder: folderNameOf(output ? join(output, name) : document),
  });
  if (isDirectory(path))
    return Array.from(documentsUnder(path, DOCUMENT_EXTENSIONS, fail), (found) =>
      jobOf(found, relative(path, found)),
    );

  return [
    output && isAlone ? { document: path, folder: withoutLastSlash(output) } : jobOf(path, basename(path)),
  ];
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Opening it as a document reports the cause.
    return false;
  }
}

async function run({ document, folder }: Job, options: UnpackOptions): Promise<void> {
  if (holds(folder, process.cwd()))
    throw new UserError(`${folder}: cannot be replaced from inside; run this from another folder`);
  const backup = await unpack(document, folder, options);
  if (backup) say(`kept the earlier ${folder} as ${backup}`);
  printLines([folder]);
}

function fail(error: unknown): void {
  say(describeError(error));
  process.exitCode = EXIT_ERROR;
}
