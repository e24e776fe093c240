import type { Repository } from "../repository.ts";

// `git commit` decides whether there is anything to commit by comparing HEAD with the index as it was *before*
// pre-commit, so it gives up if the hook staged the only change. It does look HEAD up again, though. From the end of
// pre-commit to the start of prepare-commit-msg, HEAD therefore names a stand-in that differs from that old index.
// The branch never moves, and the stand-in's name says how to get back to it.
export const STAND_IN_PREFIX = "refs/worktree/zipdoc/";
const REFLOG_NOTE = "zipdoc: stand-in";

export function hasStagedChanges(repository: Repository): boolean {
  if (!repository.optionalLine(["rev-parse", "-q", "--verify", "HEAD"]))
    return repository.fields(["ls-files", "-z"]).length > 0;
  return !repository.attempt(["diff-index", "--cached", "--quiet", "--ita-invisible-in-index", "HEAD", "--"])
    .ok;
}

/** Returns false where there is no branch to come back to, or no commit yet. */
export function raiseStandIn(repository: Repository): boolean {
  const branch = headReference(repository);
  const parents = repository.optionalLine(["rev-parse", "HEAD^@"]);
  if (!branch || parents === undefined) return false;
  // With HEAD's own parents, `--amend` sees what it would have seen.
  const parentFlags = parents.split("\n").flatMap((parent) => (parent ? ["-p", parent] : []));
  const tree = repository.line(["write-tree"]);
  const commit = repository.line(["commit-tree", "--no-gpg-sign", "-m", "stand-in", ...parentFlags, tree]);
  repository.run(["update-ref", STAND_IN_PREFIX + branch, commit]);
  pointHeadAt(repository, STAND_IN_PREFIX + branch);
  return true;
}

/** Puts HEAD back on its branch, and returns whether it was away. */
export function dropStandIn(repository: Repository): boolean {
  const reference = headReference(repository);
  if (!reference?.startsWith(STAND_IN_PREFIX)) return false;
  pointHeadAt(repository, reference.slice(STAND_IN_PREFIX.length));
  repository.run(["update-ref", "-d", reference]);
  return true;
}

/** Takes its own line out of the reflog again, so that `HEAD@{1}` stays what the user expects. */
function pointHeadAt(repository: Repository, reference: string): void {
  repository.run(["symbolic-ref", "-m", REFLOG_NOTE, "HEAD", reference]);
  const newest = repository.optionalLine([
    "log",
    "-g",
    "-1",
    "--no-show-signature",
    "--format=%gs",
    "HEAD",
    "--",
  ]);
  if (newest === REFLOG_NOTE) repository.attempt(["reflog", "delete", "HEAD@{0}"]);
}

function headReference(repository: Repository): string | undefined {
  return repository.optionalLine(["symbolic-ref", "-q", "HEAD"]);
}
