import { UserError } from "../../support/errors.ts";
import type { Report } from "../../support/report.ts";
import type { Repository } from "../repository.ts";
import { missingHooks } from "./hook-files.ts";
import { GIT_PROCESS_VARIABLE, type Hook, LAUNCH_KEY } from "./hook-script.ts";
import { dropStandIn, raiseStandIn } from "./stand-in.ts";
import { sync } from "./sync.ts";

/** Does zipdoc's share of a hook, and returns whether git may go on. */
export async function runHook(repository: Repository, hook: Hook, report: Report): Promise<boolean> {
  if (hook === "pre-commit") return beforeCommit(repository, report);
  if (hook === "prepare-commit-msg") dropStandIn(repository);
  else for (const problem of await sync(repository, { mode: "refresh", report })) report(problem);
  return true;
}

async function beforeCommit(repository: Repository, report: Report): Promise<boolean> {
  if (dropStandIn(repository))
    throw new UserError("put HEAD back on its branch after an interrupted commit; commit again");
  const hadChanges = hasStagedChanges(repository);
  const problems = await sync(repository, { mode: "stage", report });
  for (const problem of problems) report(problem);
  if (problems.length) {
    report("stopped the commit");
    return false;
  }
  if (!hadChanges && hasStagedChanges(repository) && !keepCommitGoing(repository))
    report("if git now finds nothing to commit, run the same command again");
  return true;
}

function keepCommitGoing(repository: Repository): boolean {
  const gitProcessId = process.env[GIT_PROCESS_VARIABLE];
  // Where a hook manager has put its own scripts around ours, those would run while HEAD is away.
  const isAmongOthers = missingHooks(repository).some((hook) => hook.startsWith("pre"));
  if (!gitProcessId || isAmongOthers) return false;
  const dropCommand = `${repository.line(["config", LAUNCH_KEY])} hook prepare-commit-msg`;
  return raiseStandIn(repository, { gitProcessId, dropCommand });
}

function hasStagedChanges(repository: Repository): boolean {
  // With no commit yet, this compares with an empty tree.
  const diff = ["diff", "--cached", "--raw", "--no-renames", "--ignore-submodules=none"];
  return repository.run(diff).length > 0;
}
