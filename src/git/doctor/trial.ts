import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeDeflated } from "../../filter/smudge.ts";
import { bufferSource, readAll } from "../../support/bytes.ts";
import { UserError } from "../../support/errors.ts";
import { withTemporaryFolder } from "../../support/files.ts";
import { archiveOf, filePart } from "../../zip/archive.ts";
import { readArchive } from "../../zip/read.ts";
import { writeArchive } from "../../zip/write.ts";
import { DRIVER } from "../attributes.ts";
import type { Repository } from "../repository.ts";
import { FILTER_KEY, hasFilter, readConfig, writeConfig } from "../setup/config.ts";
import type { Check } from "./check.ts";

const SAMPLE_PATH = "zipdoc-trial";
const SAMPLE = archiveOf([filePart("sample.txt", "A line that compresses well.\n".repeat(20))]);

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
  async run(repository, installation) {
    try {
      await tryFilter(repository);
      return [];
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const isGlobal =
        !readConfig(repository, "local").has(FILTER_KEY) && readConfig(repository, "global").has(FILTER_KEY);
      return [
        {
          problem: `the filter command does not work: ${error.message}`,
          remedy: `run "zipdoc install${isGlobal ? " --global" : ""} --force"`,
          fix: () => writeConfig(repository, isGlobal ? "global" : "local", installation, true),
        },
      ];
    }
  },
};

/** Sends a sample through the real git and the configured command, with a scratch object store. */
function tryFilter(repository: Repository): Promise<void> {
  return withTemporaryFolder(async (folder) => {
    const [attributes, objects] = [join(folder, "attributes"), join(folder, "objects")];
    writeFileSync(attributes, `${SAMPLE_PATH} filter=${DRIVER} -text\n`);
    mkdirSync(objects);
    const git = (args: string[], input?: Buffer): Buffer => {
      const env = { GIT_OBJECT_DIRECTORY: objects };
      const result = repository.attempt(["-c", `core.attributesFile=${attributes}`, ...args], { env, input });
      if (!result.ok) throw new UserError(result.stderr.split("\n")[0]?.replace(/^.*\bzipdoc.{80,}?: /, ""));
      return result.stdout;
    };

    const deflated = readAll(await writeDeflated(SAMPLE));
    const id = git(["hash-object", "-w", "--stdin", `--path=${SAMPLE_PATH}`], deflated)
      .toString()
      .trim();
    const stored = readAll(await writeArchive(SAMPLE));
    if (!git(["cat-file", "blob", id]).equals(stored)) throw new UserError("it did not store the document");
    const checkedOut = readArchive(bufferSource(git(["cat-file", "--filters", `--path=${SAMPLE_PATH}`, id])));
    if (!readAll(await writeArchive(checkedOut)).equals(stored))
      throw new UserError("it altered the document");
  });
}
