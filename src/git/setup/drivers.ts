import { CONFLICTED_BASE } from "../../merge/virtual-base.ts";
import { shellQuote } from "../../support/text.ts";
import { BASE_DRIVER, DRIVER, PART_DRIVER, XML_DRIVER } from "../attributes.ts";
import { type Installation, isOurCommand, launchCommand } from "./launch-command.ts";

/** Values by key. */
export type Config = ReadonlyMap<string, string>;

/** One section of git's config. */
export interface Driver {
  readonly section: string;
  /** The key under which zipdoc records its command, and the arguments of that command. */
  readonly commandKey: string;
  readonly args: string;
  /** What the shell does if that command fails. */
  readonly onFailure?: string;
  /** Keys under which someone else may have set a command of their own. */
  readonly otherCommandKeys: readonly string[];
  readonly settings: Readonly<Record<string, string>>;
}

export const FILTER_KEY = `filter.${DRIVER}.process`;

/** Newer gits give up the whole merge at an exit code above 128, which is what a crash gives. */
const CONFLICT_AFTER_CRASH = [
  "{ [ $? -le 128 ] ||",
  `printf 'zipdoc: %%s: the merge crashed, so the file lacks their edits; run "zipdoc merge" on it\\n' %P >&2;`,
  "exit 1; }",
].join(" ");
/** git takes whatever is in %A for the merged ancestors, even after a failure, and that would be just one of them. */
const WRITE_CONFLICTED_BASE = `printf ${shellQuote(CONFLICTED_BASE.toString().replace("\0", "\\0"))} >%A`;

export const PART_MERGE: Driver = {
  section: `merge.${PART_DRIVER}`,
  commandKey: "driver",
  args: "merge-part -- %A %B",
  otherCommandKeys: [],
  settings: {},
};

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
    onFailure: CONFLICT_AFTER_CRASH,
    otherCommandKeys: [],
    settings: { name: "zipdoc's merge of documents", recursive: BASE_DRIVER },
  },
  {
    section: `merge.${BASE_DRIVER}`,
    commandKey: "driver",
    args: "merge --virtual-base --path=%P -- %O %A %B",
    onFailure: WRITE_CONFLICTED_BASE,
    otherCommandKeys: [],
    settings: {},
  },
  PART_MERGE,
  // These two only offer a tool. The user's default stays.
  {
    section: `mergetool.${DRIVER}`,
    commandKey: "cmd",
    args: 'resolve -- "$MERGED"',
    otherCommandKeys: [],
    settings: { trustexitcode: "true" },
  },
  {
    section: `difftool.${DRIVER}`,
    commandKey: "cmd",
    args: 'diff -- "$LOCAL" "$REMOTE"',
    otherCommandKeys: [],
    settings: {},
  },
];

/** Our filter or diff driver under another name. */
export function aliasDriver(section: string): Driver | undefined {
  const model = DRIVERS.find((driver) => driver.section === section.replace(/\..*/, `.${DRIVER}`));
  return model && { ...model, section };
}

/** Our own drivers, and the aliases that this config has. */
export function driversIn(config: Config): Driver[] {
  const aliases = [...config].flatMap(([key, command]) => {
    const section = /^((?:filter|diff)\..+)\.(?:process|textconv)$/.exec(key)?.[1];
    if (!section || !isOurCommand(command) || DRIVERS.some((driver) => driver.section === section)) return [];
    const driver = aliasDriver(section);
    // Someone may have copied our command to give it other arguments.
    return driver && command.endsWith(` ${driver.args}`) ? driver : [];
  });
  return [...DRIVERS, ...aliases];
}

export function commandOf({ section, args, onFailure }: Driver, installation: Installation): string {
  const launch = launchCommand(installation);
  // In a merge driver's command, git takes % for the start of a placeholder.
  const command = `${section.startsWith("merge.") ? launch.replaceAll("%", "%%") : launch} ${args}`;
  return onFailure ? `${command} || ${onFailure}` : command;
}
