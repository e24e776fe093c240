import { UserError } from "../../support/errors.ts";
import type { Repository } from "../repository.ts";
import type { Installation } from "../setup/launch-command.ts";
import { usesFolders } from "../setup/tracking.ts";
import { noOlderFilter, nothingOverrides, patternsTracked, settingsReadable } from "./attributes.ts";
import type { Check, Defect } from "./check.ts";
import { blobsStored, noConflictMarks, noLockFiles, noPhantomChanges } from "./files.ts";
import { documentsProtected, foldersInStep, hooksInstalled } from "./folders.ts";
import { lfsHasOurDrivers, lfsWorks } from "./lfs.ts";
import { mergeDriverWorks } from "./merge-trial.ts";
import { submodulesConfigured } from "./submodules.ts";
import { configured, diffDriversWork, filterWorks } from "./trial.ts";

/** Each chain is a list of checks, of which a failed prerequisite skips the rest. */
const CHAINS: readonly (readonly Check[])[] = [
  [
    patternsTracked,
    nothingOverrides,
    noOlderFilter,
    lfsHasOurDrivers,
    noLockFiles,
    settingsReadable,
    blobsStored,
    noConflictMarks,
    lfsWorks,
    submodulesConfigured,
  ],
  [configured, filterWorks, diffDriversWork, mergeDriverWorks, noPhantomChanges],
];
const FOLDER_CHAIN: readonly Check[] = [hooksInstalled, documentsProtected, foldersInStep];

export interface Finding {
  readonly title: string;
  readonly fixed: readonly Defect[];
  readonly remaining: readonly Defect[];
}

export async function* examine(
  repository: Repository,
  installation: Installation,
  fix: boolean,
): AsyncGenerator<Finding> {
  async function faultsOf(check: Check): Promise<Defect[]> {
    try {
      return await check.run(repository, installation);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return [{ problem: error.message, remedy: "correct that, then run this again" }];
    }
  }

  for (const chain of usesFolders(repository) ? [...CHAINS, FOLDER_CHAIN] : CHAINS) {
    for (const check of chain) {
      const found = await faultsOf(check);
      const tried = fix ? found.filter((fault) => fault.fix) : [];
      for (const fault of tried) fault.fix?.();
      // A fix counts only if the check, run again, agrees.
      const remaining = tried.length ? await faultsOf(check) : found;
      const fixed = tried.filter(({ problem }) => !remaining.some((fault) => fault.problem === problem));
      yield { title: check.title, fixed, remaining };
      if (remaining.length && check.isPrerequisite) break;
    }
  }
}
