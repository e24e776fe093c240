import { removeHooks } from "../folders/hook-files.ts";
import { Repository } from "../repository.ts";
import { Git } from "../run.ts";
import type { SetupOptions } from "./config.ts";
import { hasFilter, removeConfig } from "./config.ts";
import { topAttributesFile } from "./find-attributes.ts";
import { usesFolders } from "./tracking.ts";
import { keepingWorkFilesUnmodified } from "./work-files.ts";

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

  await removeFrom(repository ? [repository, ...repository.otherWorkTrees()] : []);
  if (!repository || scope === "global") return;
  removeHooks(repository, report);
  if (usesFolders(repository))
    report('edits to documents that are kept as folders now reach a commit only through "zipdoc sync"');
}
