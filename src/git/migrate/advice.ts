import { shellQuote } from "../../support/text.ts";
import type { Git } from "../run.ts";
import { DELETE_BACKUP } from "./backup.ts";
import { listRefs } from "./refs.ts";

export const RECLAIM_COMMANDS = [
  DELETE_BACKUP,
  // Unlike `git reflog expire --expire=now`, these settings spare the stash.
  "git -c gc.reflogExpire=now -c gc.reflogExpireUnreachable=now gc --prune=now",
  "git repack -a -d -f",
];

export function pushCommands(git: Git): string[] {
  const remotes = git.line(["remote"]).split("\n");
  const remote = remotes.includes("origin") ? "origin" : remotes[0];
  if (!remote) return [];
  const word = (text: string): string => (/^[\w.=/-]+$/.test(text) ? text : shellQuote(text));
  // A mirror would push the backup too.
  const isMirror = git.optionalLine(["config", "--bool", `remote.${remote}.mirror`]) === "true";
  const push = isMirror ? `git -c ${word(`remote.${remote}.mirror=false`)} push` : "git push";
  const force = listRefs(git, `refs/remotes/${remote}/`).size ? "--force-with-lease" : "--force";
  return [`${push} ${force} --all ${word(remote)}`, `${push} --force --tags ${word(remote)}`];
}

/** Remote branches that have no local branch or are ahead of it, and that a migration therefore misses. */
export function missedRemoteBranches(git: Git): string[] {
  const local = listRefs(git, "refs/heads/");
  return [...listRefs(git, "refs/remotes/").keys()]
    .filter(
      (ref) =>
        !local.has(ref.replace(/^refs\/remotes\/[^/]+/, "refs/heads")) ||
        git.line(["rev-list", "-1", ref, "--not", "--branches", "--glob=refs/zipdoc/backup", "--"]) !== "",
    )
    .map((ref) => ref.replace("refs/remotes/", ""));
}
