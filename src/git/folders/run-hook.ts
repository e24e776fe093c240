import { existsSync } from "node:fs";
import { readFileIfExists } from "../../support/files.ts";
import type { Report } from "../../support/report.ts";
import type { Repository } from "../repository.ts";
import type { Installation } from "../setup/launch-command.ts";
import { usesFolders } from "../setup/tracking.ts";
import { amendFolders, findEditsLeftOut, resolveFolderConflicts } from "./after-merge.ts";
import { prepareCommit } from "./commit.ts";
import { isMerging } from "./hand-edits.ts";
import { type Hook, RETIRED_HOOK } from "./hook-script.ts";
import { followLegacyFolders } from "./legacy/documents.ts";
import { upgradeInCommit } from "./legacy/upgrade.ts";

export interface HookCall {
  readonly hook: Hook | typeof RETIRED_HOOK;
  /** What git passed to the hook. */
  readonly args: readonly string[];
  readonly installation: Installation;
  readonly report: Report;
}

/** Does zipdoc's share of a hook, and returns whether git may go on. */
export async function runHook(repository: Repository, call: HookCall): Promise<boolean> {
  const { hook, report } = call;
  if (hook === RETIRED_HOOK) return true;
  if (hook === "pre-commit" || hook === "pre-merge-commit") {
    const problems = await (hook === "pre-commit"
      ? beforeCommit(repository, call)
      : findEditsLeftOut(repository));
    for (const problem of problems) report(problem);
    if (problems.length) report("stopped the commit");
    return problems.length === 0;
  }
  if (hook === "post-index-change") await resolveFolderConflicts(repository, report);
  const bases = basesOfMergedCommits(repository, call);
  if (bases) await amendFolders(repository, bases, report);
  for (const problem of await followLegacyFolders(repository, report)) report(problem);
  return true;
}

async function beforeCommit(repository: Repository, { installation, report }: HookCall): Promise<string[]> {
  // A commit that a rebase replays must not take in the upgrade, or today's edits.
  const isRebasing = ["rebase-merge", "rebase-apply"].some((name) => existsSync(repository.gitPath(name)));
  const problems =
    isRebasing || !usesFolders(repository) ? [] : await upgradeInCommit(repository, installation, report);
  if (problems.length > 0) return problems;
  return prepareCommit(repository, { isMerging: isMerging(repository), report });
}

/** If git has just made commits by merging, and has no more to make: the revisions that they are built on. */
function basesOfMergedCommits(repository: Repository, { hook, args }: HookCall): string[] | undefined {
  if (hook === "post-rewrite") return args[0] === "rebase" ? ["ORIG_HEAD"] : undefined;
  if (hook === "post-merge") return /Merge made by/.test(lastAction(repository)) ? ["HEAD^@"] : undefined;
  if (hook !== "post-commit" || !/^(commit \()?(cherry-pick|revert)\)?:/.test(lastAction(repository)))
    return undefined;
  // Between two picks git keeps the index in memory, and would take an amended commit for local changes.
  const read = (name: string): string | undefined =>
    readFileIfExists(repository.gitPath(`sequencer/${name}`))
      ?.toString()
      .trim();
  return read("todo")?.includes("\n") ? undefined : [read("head") ?? "HEAD^@"];
}

function lastAction(repository: Repository): string {
  return (
    repository.optionalLine(["log", "-g", "-1", "--no-show-signature", "--format=%gs", "HEAD", "--"]) ?? ""
  );
}
