import type { Report } from "../../support/report.ts";
import { DRIVER } from "../attributes.ts";
import { Repository } from "../repository.ts";
import type { Git } from "../run.ts";
import {
  aliasDriver,
  type Config,
  commandOf,
  type Driver,
  driversIn,
  FILTER_KEY,
  PART_MERGE,
} from "./drivers.ts";
import { type Installation, isOurCommand } from "./launch-command.ts";

export type ConfigScope = "local" | "global";

export interface SetupOptions {
  readonly scope: ConfigScope;
  readonly report: Report;
}

/** Only the global scope can do without a work tree. */
export function repositoryFor(scope: ConfigScope): Repository | undefined {
  return scope === "global"
    ? Repository.find()
    : Repository.require(", or add --global; for Mercurial, add --hg");
}

export interface ConfigChange {
  changed: boolean;
  /** The keys that hold commands which zipdoc did not write. */
  readonly leftAlone: string[];
}

export function writeConfig(
  git: Git,
  scope: ConfigScope,
  installation: Installation,
  /** Whether to replace commands that zipdoc did not write: everywhere, or in the one section named. */
  force: boolean | string,
): ConfigChange {
  const current = readConfig(git, scope);
  const change: ConfigChange = { changed: false, leftAlone: [] };
  for (const driver of driversIn(current)) {
    const foreign = foreignKeys(driver, current);
    if (foreign.length && force !== true && force !== driver.section) {
      change.leftAlone.push(...foreign);
      continue;
    }
    for (const key of foreign) git.run(["config", `--${scope}`, "--unset-all", key]);
    const set = (key: string, value: string): void => {
      git.run(["config", `--${scope}`, "--replace-all", key, value]);
      change.changed = true;
    };
    const commandKey = `${driver.section}.${driver.commandKey}`;
    const command = commandOf(driver, installation);
    if (current.get(commandKey) !== command) set(commandKey, command);
    for (const [name, value] of Object.entries(driver.settings)) {
      if (!current.has(`${driver.section}.${name}`)) set(`${driver.section}.${name}`, value);
    }
  }
  return change;
}

/** Makes zipdoc answer to another tool's attribute, such as `filter=rezip`, which old commits go on naming. */
export function writeAlias(
  git: Git,
  scope: ConfigScope,
  installation: Installation,
  attribute: string,
): void {
  const driver = aliasDriver(attribute.replace("=", "."));
  if (!driver) return;
  // This fails where the section is in another scope, over which ours then prevails.
  git.attempt(["config", `--${scope}`, "--remove-section", driver.section]);
  const values = { [driver.commandKey]: commandOf(driver, installation), ...driver.settings };
  for (const [name, value] of Object.entries(values))
    git.run(["config", `--${scope}`, `${driver.section}.${name}`, value]);
}

/** A config from before there was this driver lacks it, and "zipdoc install" need not have run since. */
export function ensurePartDriver(git: Git, installation: Installation): void {
  const key = `${PART_MERGE.section}.${PART_MERGE.commandKey}`;
  if (!readConfig(git).has(key)) git.run(["config", "--local", key, commandOf(PART_MERGE, installation)]);
}

export function removeConfig(git: Git, scope: ConfigScope): ConfigChange {
  const current = readConfig(git, scope);
  const change: ConfigChange = { changed: false, leftAlone: [] };
  for (const driver of driversIn(current)) {
    const foreign = foreignKeys(driver, current);
    change.leftAlone.push(...foreign);
    if (foreign.length) continue;
    // Settings go first: `required` without a command would make git fail.
    for (const name of [...Object.keys(driver.settings), driver.commandKey]) {
      const key = `${driver.section}.${name}`;
      if (!current.has(key)) continue;
      git.run(["config", `--${scope}`, "--unset-all", key]);
      change.changed = true;
    }
  }
  return change;
}

/** Whether git, from any of its config files, knows a command for our filter. */
export function hasFilter(git: Git): boolean {
  const config = readConfig(git);
  return config.has(FILTER_KEY) || config.has(`filter.${DRIVER}.clean`);
}

/** One scope's config, or with no scope the values in force. */
export function readConfig(git: Git, scope?: ConfigScope): Config {
  // git fails when the scope has no file yet.
  const { stdout } = git.attempt(["config", ...(scope ? [`--${scope}`] : []), "--includes", "--list", "-z"]);
  const entries = stdout.toString().split("\0").slice(0, -1);
  return new Map(
    entries.map((entry) => {
      const [key = "", ...lines] = entry.split("\n");
      return [key, lines.join("\n")];
    }),
  );
}

function foreignKeys(driver: Driver, config: Config): string[] {
  const keys = [driver.commandKey, ...driver.otherCommandKeys].map((name) => `${driver.section}.${name}`);
  return keys.filter((key) => {
    const command = config.get(key);
    return command !== undefined && !isOurCommand(command);
  });
}
