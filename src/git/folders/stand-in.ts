// `git commit` decides whether there is anything to commit by comparing HEAD with the index as it was *before*
// pre-commit, so it gives up if the hook staged the only change. It does look HEAD up again, though. From the end of
// pre-commit to the start of prepare-commit-msg, HEAD therefore names a stand-in that differs from that old index.
// The branch never moves.
import { spawn } from "node:child_process";
import { UserError } from "../../support/errors.ts";
import type { Repository } from "../repository.ts";

/** The stand-in's id and the branch's ref follow, so the name alone says how to get back. */
const PREFIX = "refs/worktree/zipdoc/";
const NAME = new RegExp(`^${PREFIX}(\\w+)/(.+)`);
const REFLOG_NOTE = "zipdoc: stand-in";

export const IS_STANDING_IN = `git symbolic-ref -q HEAD | grep -q ^${PREFIX}`;

/** `read` returns when the hook ends, however it ends. $1 is git's process id, and $2 the command that puts HEAD back. */
const WATCHER = `read -r _; while sleep 0.1 && ${IS_STANDING_IN}; do kill -0 "$1" || { eval "$2"; exit; }; done`;

export interface Watch {
  readonly gitProcessId: string;
  /** A shell command that calls `dropStandIn`. */
  readonly dropCommand: string;
}

/** Returns false where there is no branch to come back to, or no commit yet. */
export function raiseStandIn(repository: Repository, watch: Watch): boolean {
  const branch = repository.headRef();
  const head = repository.attempt(["cat-file", "commit", "HEAD"]);
  if (!branch || !head.ok) return false;
  // Only the tree differs from HEAD's, as `--amend` reads the stand-in's parents and `--fixup HEAD` its message.
  const treeLine = Buffer.from(`tree ${repository.line(["write-tree"])}`);
  const input = Buffer.concat([treeLine, head.stdout.subarray(treeLine.length)]);
  const id = repository.line(["hash-object", "-w", "-t", "commit", "--literally", "--stdin"], { input });
  const ref = `${PREFIX}${id}/${branch}`;
  startWatcher(repository, watch);
  repository.run(["update-ref", ref, id]);
  pointHeadAt(repository, ref);
  return true;
}

/** Puts HEAD back on its branch, and returns whether it was away. */
export function dropStandIn(repository: Repository): boolean {
  const [ref, id, branch] = NAME.exec(repository.headRef() ?? "") ?? [];
  if (!ref || !branch) return false;
  // After a power cut, a pull or a cherry-pick may have built on the stand-in.
  if ((repository.optionalLine(["rev-parse", "-q", "--verify", ref]) ?? id) !== id) {
    throw new UserError(
      `an interrupted commit left HEAD off ${branch}, and it has moved since; keep it with "git switch -c NAME"`,
    );
  }
  pointHeadAt(repository, branch);
  repository.run(["update-ref", "-d", ref]);
  return true;
}

/** The stand-in holds edits that are in no real commit, so nothing may take it for HEAD. */
export function checkNoStandIn(repository: Repository): void {
  if (NAME.test(repository.headRef() ?? ""))
    throw new UserError('an interrupted commit left HEAD off its branch; run "zipdoc sync"');
}

/** Puts HEAD back if git stops early. In a session of its own, it outlives Ctrl-C, a hang-up and a kill of the group. */
function startWatcher({ folder }: Repository, { gitProcessId, dropCommand }: Watch): void {
  const args = ["-c", WATCHER, "sh", gitProcessId, dropCommand];
  spawn("sh", args, { cwd: folder, detached: true, stdio: ["pipe", "ignore", "ignore"] }).unref();
}

/** Takes its own line out of the reflog again, so that `HEAD@{1}` stays what the user expects. */
function pointHeadAt(repository: Repository, ref: string): void {
  repository.run(["symbolic-ref", "-m", REFLOG_NOTE, "HEAD", ref]);
  const newestNote = ["log", "-g", "-1", "--no-show-signature", "--format=%gs", "HEAD", "--"];
  if (repository.optionalLine(newestNote) === REFLOG_NOTE)
    repository.attempt(["reflog", "delete", "HEAD@{0}"]);
}
