import { UserError } from "../support/errors.ts";
import { fetchLfsObject } from "./lfs/objects.ts";
import { parsePointer } from "./lfs/pointer.ts";
import { Git } from "./run.ts";

/** The file that `REVISION:PATH` names. Undefined if what stands before the colon is no revision, such as a drive. */
export function contentInGit(name: string): Buffer | undefined {
  const git = new Git();
  const [, revision = "", path = ""] = /^(:\d|[^:]*):(.*)$/s.exec(name) ?? [];
  const isIndex = revision === "" || revision.startsWith(":");
  const question = isIndex ? ["--git-dir"] : ["-q", "--verify", "--end-of-options", revision];
  if (git.optionalLine(["rev-parse", ...question]) === undefined) return undefined;
  const id = git.optionalLine(["rev-parse", "-q", "--verify", "--end-of-options", name]);
  const blob = id ? git.attempt(["cat-file", "blob", id]) : undefined;
  if (!blob?.ok) throw new UserError(`${name}: ${isIndex ? "the index" : revision} has no such file`);
  return parsePointer(blob.stdout) ? fetchLfsObject(git, blob.stdout, path) : blob.stdout;
}
