import { existsSync } from "node:fs";
import { UserError } from "../../support/errors.ts";
import { Repository } from "../repository.ts";
import { Git } from "../run.ts";
import { ATTRIBUTES_FILE, AttributesFile } from "../setup/attributes-file.ts";
import { findClaimsOnDocuments } from "../setup/default-block.ts";
import { listRefs } from "./refs.ts";
import { hasNewCommits, remoteBranches } from "./remotes.ts";

/** These are refs, and under reftable no files, so git has to be asked. */
const OPERATION_REFS = {
  MERGE_HEAD: "a merge",
  CHERRY_PICK_HEAD: "a cherry-pick",
  REVERT_HEAD: "a revert",
  NOTES_MERGE_PARTIAL: "a merge of notes",
};
/** These are files however refs are stored, and no command reports them to a script. */
const OPERATION_FILES = {
  BISECT_LOG: "a bisection",
  "rebase-merge": "a rebase",
  "rebase-apply": 'a rebase or "git am"',
  sequencer: "a cherry-pick or revert of several commits",
};

/** A work tree or a bare repository. */
export function openRepository(): Git {
  // Objects are rewritten as they are stored, not as replace refs present them.
  process.env.GIT_NO_REPLACE_OBJECTS = "1";
  const here = new Git();
  return here.optionalLine(["rev-parse", "--is-bare-repository"]) === "true" ? here : Repository.require();
}

export function checkWholeHistory(git: Git): void {
  if (git.line(["rev-parse", "--is-shallow-repository"]) === "true")
    throw new UserError('this is a shallow clone; get the whole history with "git fetch --unshallow"');
  if (existsSync(git.gitPath("info/grafts")))
    throw new UserError('grafts hide part of the history; run "git replace --convert-graft-file"');
}

export function checkNoWorkInProgress(git: Git): void {
  if (git.line(["worktree", "list", "--porcelain"]).split(/^worktree /m).length > 2)
    throw new UserError('other work trees share this history; remove them with "git worktree remove"');
  if (!(git instanceof Repository)) return;
  const [, operation] =
    Object.entries(OPERATION_REFS).find(([ref]) => git.attempt(["rev-parse", "-q", "--verify", ref]).ok) ??
    Object.entries(OPERATION_FILES).find(([file]) => existsSync(git.gitPath(file))) ??
    [];
  if (operation) throw new UserError(`${operation} is under way; finish or abort it`);
  const [changed] = [
    ...git.fields(["diff", "--name-only", "-z", "--cached"]),
    ...git.fields(["diff", "--name-only", "-z", "--ignore-submodules=dirty"]),
    ...git.fields(["ls-files", "-z", "--others", "--", ATTRIBUTES_FILE]),
  ];
  if (changed) throw new UserError(`${changed} has uncommitted changes; commit or discard them first`);
}

export function checkReadyToMigrate(git: Git): void {
  checkNoWorkInProgress(git);
  if (git.optionalLine(["rev-parse", "-q", "--verify", "refs/stash"]))
    throw new UserError("the stash would stay on the old history; commit or drop its entries first");
  checkNoRemoteAhead(git);
  // This file overrides whatever the new commits say.
  const local = new AttributesFile(git.gitPath("info/attributes"));
  const [claim] = findClaimsOnDocuments(local);
  if (claim)
    throw new UserError(`${local.path} gives ${claim.rule.pattern} ${claim.driver}; remove that line first`);
}

function checkNoRemoteAhead(git: Git): void {
  const local = listRefs(git, "refs/heads/");
  const ahead = remoteBranches(git).find((remote) => local.has(remote.branch) && hasNewCommits(git, remote));
  if (!ahead) return;
  const branch = ahead.branch.replace("refs/heads/", "");
  throw new UserError(
    `${ahead.shortName} has commits that ${branch} lacks, and pushing the new history would erase them; merge them into ${branch} first`,
  );
}
