import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeDeflated } from "../../filter/smudge.ts";
import { bufferSource, readAll } from "../../support/bytes.ts";
import { UserError } from "../../support/errors.ts";
import { withTemporaryFolder } from "../../support/files.ts";
import { archiveOf, filePart } from "../../zip/archive.ts";
import { readArchive } from "../../zip/read.ts";
import { writeArchive } from "../../zip/write.ts";
import { DRIVER, XML_DRIVER } from "../attributes.ts";
import type { Repository } from "../repository.ts";
import { hasFilter, readConfig, writeConfig } from "../setup/config.ts";
import { FILTER_KEY } from "../setup/drivers.ts";
import type { Installation } from "../setup/launch-command.ts";
import type { Check, Defect } from "./check.ts";

export const SAMPLE_PATH = "zipdoc-trial";
const SAMPLE_LINE = "A line that compresses well.\n";
const SAMPLE = archiveOf([filePart("sample.txt", SAMPLE_LINE.repeat(20))]);

export type ScratchGit = (args: string[], input?: Buffer) => Buffer;

interface Trial {
  readonly subject: string;
  /** The config key of the command on trial, and the attribute that makes git run it. */
  readonly key: string;
  readonly attribute: string;
  /** Throws a `UserError` that says what went wrong. */
  readonly attempt: (git: ScratchGit) => Promise<void>;
}

export const configured: Check = {
  title: "git knows the filter",
  isPrerequisite: true,
  run(repository, installation) {
    if (hasFilter(repository)) return [];
    const fix = (): unknown => writeConfig(repository, "local", installation, false);
    return [
      { problem: `git has no config for the filter (${FILTER_KEY})`, remedy: 'run "zipdoc install"', fix },
    ];
  },
};

export const filterWorks: Check = {
  title: "git stores and checks out a trial document",
  isPrerequisite: true,
  run: (repository, installation) =>
    runTrial(repository, installation, {
      subject: "the filter command",
      key: FILTER_KEY,
      attribute: `filter=${DRIVER}`,
      attempt: tryFilter,
    }),
};

export const diffDriversWork: Check = {
  title: "git shows a trial document as text and as XML",
  async run(repository, installation) {
    const faults = [DRIVER, XML_DRIVER].map((driver) =>
      runTrial(repository, installation, {
        subject: `the diff driver ${driver}`,
        key: `diff.${driver}.textconv`,
        // With the filter, as for a real document: it undoes a `* text` line, which outranks our attributes here.
        attribute: `filter=${DRIVER} diff=${driver}`,
        attempt: tryTextconv,
      }),
    );
    return (await Promise.all(faults)).flat();
  },
};

/** Sends a sample through the real git and the configured command, with a scratch object store and index. */
export async function runTrial(
  repository: Repository,
  installation: Installation,
  trial: Trial,
): Promise<Defect[]> {
  try {
    await withTemporaryFolder((folder) => trial.attempt(scratchGit(repository, folder, trial.attribute)));
    return [];
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const { subject, key } = trial;
    const isGlobal = !readConfig(repository, "local").has(key) && readConfig(repository, "global").has(key);
    const section = key.slice(0, key.lastIndexOf("."));
    return [
      {
        problem: `${subject} does not work: ${error.message}`,
        remedy: `run "zipdoc install${isGlobal ? " --global" : ""} --force"`,
        fix: () => writeConfig(repository, isGlobal ? "global" : "local", installation, section),
      },
    ];
  }
}

function scratchGit(repository: Repository, folder: string, attribute: string): ScratchGit {
  const [attributes, objects] = [join(folder, "attributes"), join(folder, "objects")];
  writeFileSync(attributes, `${SAMPLE_PATH} ${attribute} -text\n`);
  mkdirSync(objects);
  const env = { GIT_OBJECT_DIRECTORY: objects, GIT_INDEX_FILE: join(folder, "index") };
  // A cache would leave behind a ref to objects that are about to go.
  const noCaches = [DRIVER, XML_DRIVER].map((driver) => `diff.${driver}.cachetextconv=false`);
  const config = [`core.attributesFile=${attributes}`, ...noCaches].flatMap((setting) => ["-c", setting]);
  return (args, input) => {
    const result = repository.attempt([...config, ...args], { env, input });
    if (!result.ok) throw new UserError(result.stderr.split("\n")[0]?.replace(/^.*\bzipdoc.{80,}?: /, ""));
    return result.stdout;
  };
}

async function tryFilter(git: ScratchGit): Promise<void> {
  const id = await addSample(git);
  const stored = readAll(await writeArchive(SAMPLE));
  if (!git(["cat-file", "blob", id]).equals(stored)) throw new UserError("it did not store the document");
  const checkedOut = readArchive(bufferSource(git(["cat-file", "--filters", `--path=${SAMPLE_PATH}`, id])));
  if (!readAll(await writeArchive(checkedOut)).equals(stored)) throw new UserError("it altered the document");
}

async function tryTextconv(git: ScratchGit): Promise<void> {
  const text = git(["cat-file", "--textconv", `--path=${SAMPLE_PATH}`, await addSample(git)]);
  if (text.includes(0) || !text.includes(SAMPLE_LINE))
    throw new UserError("it did not print the document's text");
}

async function addSample(git: ScratchGit): Promise<string> {
  const deflated = readAll(await writeDeflated(SAMPLE));
  return git(["hash-object", "-w", "--stdin", `--path=${SAMPLE_PATH}`], deflated)
    .toString()
    .trim();
}
