import { remove } from "../../folder/disk.ts";
import { removeHooks } from "../folders/hook-files.ts";
import { removeSpares } from "../folders/legacy/spares.ts";
import type { Repository } from "../repository.ts";
import { Git } from "../run.ts";
import { TEXT_CACHE } from "../text-cache.ts";
import { hasFilter, removeConfig, repositoryFor, type SetupOptions } from "./config.ts";
import { topAttributesFile } from "./find-attributes.ts";
import { usesFolders } from "./tracking.ts";
import { keepingWorkFilesUnmodified } from "./work-files.ts";

export async function uninstall({
  scope,
  attributes,
  report,
}: SetupOptions & { attributes: boolean }): Promise<void> {
  const repository = repositoryFor(scope);
  const git = repository ?? new Git();

  function removeSetup(): void {
    const config = removeConfig(git, scope);
    report(`${config.changed ? "removed zipdoc" : "nothing to remove"} from the ${scope} git config`);
    for (const key of config.leftAlone) report(`left ${key} alone, as zipdoc did not write it`);
    if (config.changed && scope === "global")
      report('documents in other clones may now show as modified; "zipdoc install" there clears that');
    if (hasFilter(git))
      report('the filter is still configured; "git config --list --show-origin" shows where');
    if (!repository || !attributes) return;
    const file = topAttributesFile(repository);
    file.removeBlock();
    if (file.save()) report("removed zipdoc's block from .gitattributes");
  }

  // Linked work trees share the config, so each loses the filter.
  async function removeFrom([workTree, ...others]: readonly Repository[]): Promise<void> {
    if (!workTree) return removeSetup();
    const place = workTree === repository ? "" : `${workTree.folder}: `;
    await keepingWorkFilesUnmodified(
      workTree,
      (message) => report(place + message),
      () => removeFrom(others),
    );
  }

  const workTrees = repository ? [repository, ...repository.otherWorkTrees()] : [];
  await removeFrom(workTrees);
  for (const workTree of workTrees) remove(workTree.gitPath(TEXT_CACHE));
  if (!repository || scope === "global") return;
  removeHooks(repository, report);
  for (const workTree of workTrees) removeSpares(workTree);
  if (usesFolders(repository)) report('folders now follow their documents only through "zipdoc sync"');
}
