import type { Three } from "../align/three.ts";
import type { CleanOptions } from "../filter/clean.ts";
import { UserError } from "../support/errors.ts";
import { DRIVER, storageSettings, withAttributes } from "./attributes.ts";
import { Repository } from "./repository.ts";
import { Git } from "./run.ts";

/** How git stores `path`, since it does not clean a driver's result. Undefined where zipdoc is not its filter. */
export function storageOf(path: string): CleanOptions | undefined {
  const git = new Git();
  if (git.optionalLine(["rev-parse", "--git-dir"]) === undefined) return undefined;
  const attributes = withAttributes(git, [{ path }])[0]?.attributes;
  return attributes?.filter === DRIVER ? storageSettings(path, attributes) : undefined;
}

/** The three versions that the index holds of a conflicted file. The base is empty if both sides added it. */
export function unmergedVersions(path: string): Three<Buffer> {
  Repository.require();
  const git = new Git();
  const entries = git.fields(["--literal-pathspecs", "ls-files", "-z", "--unmerged", "--", path]);
  const [base, ours, theirs] = ["1", "2", "3"].map((stage) => {
    const id = entries.map((entry) => entry.split(/[ \t]/)).find((words) => words[2] === stage)?.[1];
    return id === undefined ? undefined : git.run(["cat-file", "blob", id]);
  });
  if (entries.length === 0)
    throw new UserError(`${path}: git has no conflict in it; to merge three files, name BASE OURS THEIRS`);
  if (!ours || !theirs)
    throw new UserError(`${path}: one side deleted it; settle that with "git add" or "git rm"`);
  return { base: base ?? Buffer.alloc(0), ours, theirs };
}
