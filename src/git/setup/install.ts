import { removeHooks } from "../folders/hook-files.ts";
import { setUpFolders } from "../folders/mode.ts";
import { Repository } from "../repository.ts";
import { Git } from "../run.ts";
import { plainPattern } from "./attributes-file.ts";
import { hasFilter, removeConfig, type Scope, writeConfig } from "./config.ts";
import { addDefaultBlock, findOverriddenDiffs, removeDefaultBlock } from "./default-block.ts";
import type { Installation } from "./launch-command.ts";
import { topAttributesFile, usesFolders } from "./tracking.ts";
import { keepingWorkFilesUnmodified, smudgeWorkFiles } from "./work-files.ts";

export interface SetupOptions {
  readonly scope: Scope;
  readonly report: (message: string) => void;
}

export async function install(
  installation: Installation,
  options: SetupOptions & { force: boolean },
): Promise<void> {
  const { scope, force, report } = options;
  const repository = scope === "global" ? Repository.find() : Repository.require();
  const config = writeConfig(repository ?? new Git(), scope, installation, force);
  report(config.changed ? `wrote the ${scope} git config` : `the ${scope} git config needs no change`);
  for (const key of config.leftAlone)
    report(`left ${key} alone, as zipdoc did not write it; --force replaces it`);
  if (!repository) return;

  const file = topAttributesFile(repository);
  for (const { rule, driver } of findOverriddenDiffs(file)) {
    report(`${plainPattern(rule.pattern)} had ${driver}; to keep that, move its line below zipdoc's block`);
  }
  for (const { rule, driver } of addDefaultBlock(file)) {
    report(`left ${plainPattern(rule.pattern)} alone, as it has ${driver}`);
  }
  if (file.save())
    report('wrote .gitattributes; commit it, and run "zipdoc normalize" if documents are already tracked');
  await smudgeWorkFiles(repository, report);
  if (!usesFolders(repository)) return;
  for (const problem of await setUpFolders(repository, installation, report)) report(problem);
}

export async function uninstall({
  scope,
  attributes,
  report,
}: SetupOptions & { attributes: boolean }): Promise<void> {
  const repository = scope === "global" ? Repository.find() : Repository.require();
  const git = repository ?? new Git();

  function removeSetup(): void {
    const config = removeConfig(git, scope);
    report(`${config.changed ? "removed zipdoc" : "nothing to remove"} from the ${scope} git config`);
    for (const key of config.leftAlone) report(`left ${key} alone, as zipdoc did not write it`);
    if (hasFilter(git))
      report('the filter is still configured; "git config --list --show-origin" shows where');
    if (!repository || !attributes) return;
    const file = topAttributesFile(repository);
    removeDefaultBlock(file);
    if (file.save()) report("removed zipdoc's block from .gitattributes");
  }

  if (repository) await keepingWorkFilesUnmodified(repository, report, removeSetup);
  else removeSetup();
  if (!repository || scope === "global") return;
  removeHooks(repository, report);
  if (usesFolders(repository))
    report('edits to documents that are kept as folders now reach a commit only through "zipdoc sync"');
}
