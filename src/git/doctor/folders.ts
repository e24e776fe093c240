import { UserError } from "../../support/errors.ts";
import { installHooks, missingHooks } from "../folders/hook-files.ts";
import { LAUNCH_KEY } from "../folders/hook-script.ts";
import { Ledger, type Step } from "../folders/ledger.ts";
import type { Pair } from "../folders/pairs.ts";
import { packed, readSides, unpacked } from "../folders/sides.ts";
import { checkNoStandIn } from "../folders/stand-in.ts";
import { describe, managedPairs } from "../folders/sync.ts";
import { judge } from "../folders/verdict.ts";
import type { Repository } from "../repository.ts";
import type { Check, Fault } from "./check.ts";

const SYNC = 'run "zipdoc sync"';

export const hooksInstalled: Check = {
  title: "the hooks for folders are installed",
  run(repository, installation) {
    const fix = (): void => installHooks(repository, installation, () => {});
    const remedy = 'run "zipdoc install"';
    const missing = missingHooks(repository);
    if (missing.length)
      return [{ problem: `hooks are missing or altered: ${missing.join(", ")}`, remedy, fix }];
    const launch = repository.line(["config", LAUNCH_KEY]);
    if (repository.attempt(["-c", `alias.zipdoc-trial=!${launch}`, "zipdoc-trial", "--version"]).ok)
      return [];
    return [{ problem: `the hooks' command (${LAUNCH_KEY}) does not work`, remedy, fix }];
  },
};

export const foldersInStep: Check = {
  title: "no document is behind its folder, or tracked beside it",
  async run(repository) {
    checkNoStandIn(repository);
    const ledger = new Ledger(repository);
    const faults: Fault[] = [];
    for (const pair of managedPairs(repository, ledger).filter(({ isInMode }) => isInMode)) {
      try {
        const fault = await faultOf(repository, pair, ledger.steps.get(pair.path));
        if (fault) faults.push(fault);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        faults.push({ problem: error.message, remedy: `do that, then ${SYNC}` });
      }
    }
    return faults;
  },
};

async function faultOf(
  repository: Repository,
  pair: Pair,
  step: Step | undefined,
): Promise<Fault | undefined> {
  const sides = readSides(repository, pair);
  const verdict = await judge(pair, sides, step);
  if (verdict === "both-changed" || verdict === "unmerged") throw new UserError(describe(pair, verdict));
  if (pair.isTracked)
    return { problem: `${pair.path} is tracked, though its folder stands for it`, remedy: SYNC };
  if (verdict === "folder" && (sides.document || sides.folder)) {
    if (sides.folder) await packed(pair, sides.folder.content);
    return {
      problem: `${pair.path} is ${sides.document ? "behind its folder" : "not built yet"}`,
      remedy: SYNC,
    };
  }
  if (verdict !== "document") return undefined;
  if (!sides.document) {
    const remedy = `run "zipdoc install" to build it again, or ${SYNC} to stage the deletion`;
    return { problem: `${pair.path} is gone, so the next commit removes its folder`, remedy };
  }
  // An edit that waits for its commit is no fault, unless it cannot be unpacked.
  await unpacked(pair, sides.document.content);
  return undefined;
}
