// Each command here has to mean the same to sh, PowerShell and cmd.
import { quoteArgument } from "../../support/text.ts";
import { Repository } from "../repository.ts";
import type { Git } from "../run.ts";
import { DELETE_BACKUP } from "./backup.ts";
import { listRefs, type RefUpdate } from "./refs.ts";
import { hasNewCommits, listRemotes, remoteBranches } from "./remotes.ts";

/** cmd takes lines of at most 8,191 characters. */
const BRANCHES_PER_PUSH = 20;

export const RECLAIM_COMMANDS = [
  DELETE_BACKUP,
  // Unlike `git reflog expire --expire=now`, these settings spare the stash.
  "git -c gc.reflogExpire=now -c gc.reflogExpireUnreachable=now gc --prune=now",
  "git repack -a -d -f",
];

/** Each lease names its commit. A bare --force-with-lease would erase whatever an editor fetches in the meantime. */
export function pushCommands(git: Git, tips: readonly Required<RefUpdate>[]): string[] {
  const remotes = listRemotes(git);
  const remote = remotes.includes("origin") ? "origin" : remotes[0];
  if (!remote) return [];
  // A mirror would push the backup too.
  const isMirror = git.optionalLine(["config", "--bool", `remote.${remote}.mirror`]) === "true";
  const push = isMirror ? `git -c ${quoteArgument(`remote.${remote}.mirror=false`)} push` : "git push";

  const branches = tips.filter(({ ref }) => ref.startsWith("refs/heads/"));
  const expected = new Map(remoteBranches(git, [remote]).map(({ branch, id }) => [branch, id]));
  // The branches of a bare clone are themselves what it last saw of the remote.
  if (expected.size === 0 && !(git instanceof Repository)) {
    for (const { ref, from } of branches) expected.set(ref, from);
  }

  const commands: string[] = [];
  for (let start = 0; start < branches.length; start += BRANCHES_PER_PUSH) {
    const refs = branches.slice(start, start + BRANCHES_PER_PUSH).map(({ ref }) => ref);
    const leases = refs.flatMap((ref) =>
      expected.has(ref) ? `--force-with-lease=${ref}:${expected.get(ref)}` : [],
    );
    commands.push([push, ...[...leases, remote, ...refs].map((word) => quoteArgument(word))].join(" "));
  }
  return [...commands, `${push} --force --tags ${quoteArgument(remote)}`];
}

/** Remote branches that have no local branch or are ahead of it, and that a migration therefore misses. */
export function missedRemoteBranches(git: Git): string[] {
  const local = listRefs(git, "refs/heads/");
  return remoteBranches(git)
    .filter((remote) => !local.has(remote.branch) || hasNewCommits(git, remote))
    .map(({ shortName }) => shortName);
}
