import { DRIVER } from "../attributes.ts";
import { setUpFolders } from "../folders/mode.ts";
import type { Repository } from "../repository.ts";
import { Git } from "../run.ts";
import { plainPattern } from "./attributes-file.ts";
import { readConfig, repositoryFor, type SetupOptions, writeAlias, writeConfig } from "./config.ts";
import { addDefaultBlock, findOverriddenDiffs, LFS_FILTER } from "./default-block.ts";
import { topAttributesFile } from "./find-attributes.ts";
import type { Installation } from "./launch-command.ts";
import { shareWithLfs } from "./lfs-rules.ts";
import { otherMergeRules } from "./merge-rules.ts";
import { findOlderDrivers, replaceOlderRules } from "./older-filters.ts";
import { shareWithMergeDrivers, usesFolders } from "./tracking.ts";
import { keepingWorkFilesUnmodified, smudgeWorkFiles } from "./work-files.ts";

export async function install(
  installation: Installation,
  options: SetupOptions & { force: boolean },
): Promise<void> {
  const { scope, force, report } = options;
  const repository = repositoryFor(scope);
  const config = writeConfig(repository ?? new Git(), scope, installation, force);
  report(config.changed ? `wrote the ${scope} git config` : `the ${scope} git config needs no change`);
  for (const key of config.leftAlone)
    report(`left ${key} alone, as zipdoc did not write it; --force replaces it`);
  await takeOverOlderFilters(repository, installation, options);
  if (!repository) return;

  const file = topAttributesFile(repository);
  for (const { rule, driver } of findOverriddenDiffs(file)) {
    report(`${plainPattern(rule.pattern)} had ${driver}; to keep that, move its line below zipdoc's block`);
  }
  for (const { pattern, attributes } of file.hasBlock() ? [] : otherMergeRules(file))
    report(`${plainPattern(pattern)} keeps ${attributes.join(" ")}`);
  for (const { rule, driver } of addDefaultBlock(file)) {
    const pattern = plainPattern(rule.pattern);
    report(
      driver === LFS_FILTER
        ? `left ${pattern} in Git LFS, as it has ${driver}`
        : `left ${pattern} alone, as it has ${driver}`,
    );
  }
  if (file.save())
    report('wrote .gitattributes; commit it, and run "zipdoc normalize" if documents are already tracked');
  for (const name of shareWithLfs(repository))
    report(`gave the documents in Git LFS zipdoc's diff and merge in ${name}`);
  for (const name of shareWithMergeDrivers(repository))
    report(`gave the documents that have another merge driver zipdoc's diff in ${name}`);
  await smudgeWorkFiles(repository, report);
  if (!usesFolders(repository)) return;
  for (const problem of await setUpFolders(repository, installation, report)) report(problem);
}

async function takeOverOlderFilters(
  repository: Repository | undefined,
  installation: Installation,
  { scope, force, report }: SetupOptions & { force: boolean },
): Promise<void> {
  const git = repository ?? new Git();
  const found = findOlderDrivers(repository, readConfig(git));
  const drivers = found.filter(({ foundIn }) => force || foundIn === "history");
  for (const driver of found) {
    const setUp = `${driver.tool}'s ${driver.attribute}`;
    if (driver.foundIn === "history") report(`zipdoc stands in for ${setUp}, which old commits name`);
    else report(force ? `replacing ${setUp}` : `found ${setUp}; --force replaces it with zipdoc`);
  }
  if (drivers.length === 0) return;

  function replace(): void {
    for (const { attribute } of drivers) writeAlias(git, scope, installation, attribute);
    if (repository && replaceOlderRules(repository, drivers))
      report('rewrote the older attribute lines; run "zipdoc normalize" and commit');
  }
  const filters = drivers.flatMap(({ attribute }) => /^filter=(.*)/.exec(attribute)?.[1] ?? []);
  if (repository) await keepingWorkFilesUnmodified(repository, report, replace, [DRIVER, ...filters]);
  else replace();
}
