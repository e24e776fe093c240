import { UserError } from "../../support/errors.ts";
import type { Repository } from "../repository.ts";
import { missingHooks } from "./hook-files.ts";
import type { Hook } from "./hook-script.ts";
import { dropStandIn, hasStagedChanges, raiseStandIn } from "./stand-in.ts";
import { sync } from "./sync.ts";

type Report = (message: string) => void;

/** Does zipdoc's share of a hook, and returns whether git may go on. */
export async function runHook(repository: Repository, hook: Hook, report: Report): Promise<boolean> {
  if (hook === "pre-commit") return beforeCommit(repository, report);
  if (hook === "prepare-commit-msg") {
    dropStandIn(repository);
    return true;
  }
  for (const problem of await sync(repository, { mode: "refresh", report })) report(problem);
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
  if (hadChanges || !hasStagedChanges(repository)) return true;
  if (missingHooks(repository).includes("prepare-commit-msg") || !raiseStandIn(repository))
    report("if git now finds nothing to commit, run the same command again");
  return true;
}
