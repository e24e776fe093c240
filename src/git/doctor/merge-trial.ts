import { bufferSource, readAll } from "../../support/bytes.ts";
import { UserError } from "../../support/errors.ts";
import { archiveOf, filePart } from "../../zip/archive.ts";
import { readArchive } from "../../zip/read.ts";
import { writeArchive } from "../../zip/write.ts";
import { DRIVER } from "../attributes.ts";
import type { Check } from "./check.ts";
import { runTrial, SAMPLE_PATH, type ScratchGit } from "./trial.ts";

export const mergeDriverWorks: Check = {
  title: "git merges two edits of a trial document",
  run: (repository, installation) =>
    runTrial(repository, installation, {
      subject: "the merge driver",
      key: `merge.${DRIVER}.driver`,
      attribute: `merge=${DRIVER}`,
      attempt: tryMerge,
    }),
};

/** `git apply --3way` runs a merge driver with no commits and no work files, so it leaves nothing behind. */
async function tryMerge(git: ScratchGit): Promise<void> {
  const line = (args: string[], input?: Buffer): string => git(args, input).toString().trim();
  async function stage(...texts: string[]): Promise<string> {
    const zip = await writeArchive(archiveOf(texts.map((text, index) => filePart(`${index}.txt`, text))));
    const id = line(["hash-object", "-w", "--stdin"], readAll(zip));
    git(["update-index", "--add", "--cacheinfo", "100644", id, SAMPLE_PATH]);
    return line(["write-tree"]);
  }
  const patch = git(["diff-tree", "--binary", await stage("base", "base"), await stage("base", "theirs")]);
  await stage("ours", "base");
  git(["apply", "--cached", "--3way"], patch);
  const { parts } = readArchive(bufferSource(git(["cat-file", "blob", `:${SAMPLE_PATH}`])));
  if (parts.map(({ data }) => data).join() !== "ours,theirs")
    throw new UserError("it did not keep both edits");
}
