import { shellQuote } from "../../support/text.ts";
import { listDocuments } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import { hasFilter } from "../setup/config.ts";
import type { Check, Fault } from "./check.ts";

/** A submodule does not inherit the local config, so its documents are committed compressed without a word. */
export const submodulesConfigured: Check = {
  title: "no submodule with documents lacks the filter",
  run: (repository) => faultsBelow(repository, ""),
};

function faultsBelow(parent: Repository, prefix: string): Fault[] {
  return [...parent.submodules()].flatMap(([name, submodule]) => {
    const path = prefix + name;
    const nested = faultsBelow(submodule, `${path}/`);
    if (hasFilter(submodule) || listDocuments(submodule).length === 0) return nested;
    const problem = `the submodule ${path} tracks documents, but has no config for the filter`;
    return [{ problem, remedy: `run "git -C ${shellQuote(path)} zipdoc install" at the top` }, ...nested];
  });
}
