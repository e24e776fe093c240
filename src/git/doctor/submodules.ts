import { quoteArgument } from "../../support/text.ts";
import { listDocuments } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import { hasFilter } from "../setup/config.ts";
import type { Check, Defect } from "./check.ts";

/** A submodule does not inherit the local config, so its documents are committed compressed without a word. */
export const submodulesConfigured: Check = {
  title: "no submodule with documents lacks the filter",
  run: (repository) => faultsBelow(repository, ""),
};

function faultsBelow(parent: Repository, prefix: string): Defect[] {
  return [...parent.submodules()].flatMap(([name, submodule]) => {
    const path = prefix + name;
    const nested = faultsBelow(submodule, `${path}/`);
    if (hasFilter(submodule) || listDocuments(submodule).length === 0) return nested;
    const problem = `the submodule ${path} tracks documents, but has no config for the filter`;
    const command = `git -C ${quoteArgument(path)} zipdoc install`;
    return [{ problem, remedy: "run this at the top of the work tree", command }, ...nested];
  });
}
