import { BASE_DRIVER, DRIVER, XML_DRIVER } from "../attributes.ts";
import type { Git } from "../run.ts";
import { type Installation, isOurCommand, launchCommand } from "./launch-command.ts";

export type Scope = "local" | "global";

/** One section of git's config. */
interface Driver {
  readonly section: string;
  /** The key under which zipdoc records its command, and the arguments of that command. */
  readonly commandKey: string;
  readonly args: string;
  /** Keys under which someone else may have set a command of their own. */
  readonly otherCommandKeys: readonly string[];
  readonly settings: Readonly<Record<string, string>>;
}

export const FILTER_KEY = `filter.${DRIVER}.process`;

const DRIVERS: readonly Driver[] = [
  {
    section: `filter.${DRIVER}`,
    commandKey: "process",
    args: "filter-process",
    otherCommandKeys: ["clean", "smudge"],
    settings: { required: "true" },
  },
  {
    section: `diff.${DRIVER}`,
    commandKey: "textconv",
    args: "show --cache --",
    otherCommandKeys: ["command"],
    settings: { xfuncname: "^(#+ [^{]*)" },
  },
  {
    section: `diff.${XML_DRIVER}`,
    commandKey: "textconv",
    args: "show --as xml --",
    otherCommandKeys: ["command"],
    settings: { xfuncname: "^==> (.*) <==$" },
  },
  // git quotes %P for the shell, and the other three are plain names of its own.
  {
    section: `merge.${DRIVER}`,
    commandKey: "driver",
    args: "merge --path=%P -- %O %A %B",
    otherCommandKeys: [],
    settings: { name: "zipdoc's merge of documents", recursive: BASE_DRIVER },
  },
  {
    section: `merge.${BASE_DRIVER}`,
    commandKey: "driver",
    args: "merge --virtual-base --path=%P -- %O %A %B",
    otherCommandKeys: [],
    settings: {},
  },
];

export interface ConfigChange {
  changed: boolean;
  /** The keys that hold commands which zipdoc did not write. */
  readonly leftAlone: string[];
}

export function writeConfig(
  git: Git,
  scope: Scope,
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
export function writeStandIn(git: Git, scope: Scope, installation: Installation, attribute: string): void {
  const driver = standIn(attribute.replace("=", "."));
  if (!driver) return;
  // This fails where the section is in another scope, over which ours then prevails.
  git.attempt(["config", `--${scope}`, "--remove-section", driver.section]);
  const values = { [driver.commandKey]: commandOf(driver, installation), ...driver.settings };
  for (const [name, value] of Object.entries(values))
    git.run(["config", `--${scope}`, `${driver.section}.${name}`, value]);
}

/** Our filter or diff driver under another name. */
function standIn(section: string): Driver | undefined {
  const model = DRIVERS.find((driver) => driver.section === section.replace(/\..*/, `.${DRIVER}`));
  return model && { ...model, section };
}

function driversIn(config: ReadonlyMap<string, string>): Driver[] {
  const standIns = [...config].flatMap(([key, command]) => {
    const section = /^((?:filter|diff)\..+)\.(?:process|textconv)$/.exec(key)?.[1];
    if (!section || !isOurCommand(command) || DRIVERS.some((driver) => driver.section === section)) return [];
    const driver = standIn(section);
    // Someone may have copied our command to give it other arguments.
    return driver && command.endsWith(` ${driver.args}`) ? driver : [];
  });
  return [...DRIVERS, ...standIns];
}

export function removeConfig(git: Git, scope: Scope): ConfigChange {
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
export function readConfig(git: Git, scope?: Scope): Map<string, string> {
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

function commandOf({ section, args }: Driver, installation: Installation): string {
  const launch = launchCommand(installation);
  // In a merge driver's command, git takes % for the start of a placeholder.
  return `${section.startsWith("merge.") ? launch.replaceAll("%", "%%") : launch} ${args}`;
}

function foreignKeys(driver: Driver, config: ReadonlyMap<string, string>): string[] {
  const keys = [driver.commandKey, ...driver.otherCommandKeys].map((name) => `${driver.section}.${name}`);
  return keys.filter((key) => {
    const command = config.get(key);
    return command !== undefined && !isOurCommand(command);
  });
}
