import type { Git } from "../run.ts";
import { listRefs } from "./refs.ts";

/** What was last fetched of a branch on a remote. */
export interface RemoteBranch {
  readonly remote: string;
  /** Its name on the remote, such as refs/heads/main. A push of the local branch with this name replaces it. */
  readonly branch: string;
  /** Such as origin/main. */
  readonly shortName: string;
  readonly id: string;
}

export function listRemotes(git: Git): string[] {
  return git.line(["remote"]).split("\n").filter(Boolean);
}

export function remoteBranches(git: Git, remotes = listRemotes(git)): RemoteBranch[] {
  const refs = [...listRefs(git)].filter(([ref]) => !/^refs\/(heads|tags)\//.test(ref));
  return remotes.flatMap((remote) => {
    const configured = git.optionalLine(["config", "--get-all", `remote.${remote}.fetch`])?.split("\n") ?? [];
    const refspecs = [...configured, `refs/heads/*:refs/remotes/${remote}/*`];
    return refs.flatMap(([ref, id]) => {
      const branch = refspecs.map((refspec) => sourceOf(ref, refspec)).find(Boolean);
      if (!branch?.startsWith("refs/heads/")) return [];
      return { remote, branch, shortName: ref.replace(/^refs\/(remotes\/)?/, ""), id };
    });
  });
}

/** Whether the remote branch has a commit that its local namesake neither has nor had before a migration. */
export function hasNewCommits(git: Git, { branch, id }: RemoteBranch): boolean {
  const known = [branch, `refs/zipdoc/backup/${branch}`];
  return git.line(["rev-list", "-1", "--ignore-missing", id, "--not", ...known, "--"]) !== "";
}

/** The remote's ref that a fetch refspec stores under this name. */
function sourceOf(ref: string, refspec: string): string | undefined {
  const [source = "", destination = ""] = refspec.replace(/^\+/, "").split(":");
  const [start = "", end] = destination.split("*");
  if (end === undefined)
    return ref === destination ? source.replace(/^(?!refs\/)/, "refs/heads/") : undefined;
  if (!ref.startsWith(start) || !ref.endsWith(end)) return undefined;
  return source.split("*").join(ref.slice(start.length, ref.length - end.length));
}
