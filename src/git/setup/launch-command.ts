import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { shellQuote } from "../../support/text.ts";
import { DRIVER } from "../attributes.ts";

/** Every command that zipdoc records starts with this, which is how it knows its own config. */
const SIGNATURE = "run_zipdoc() {";
const PROJECT_COPY = "node_modules/.bin/zipdoc";
const NO_NODE = `zipdoc: node not found; install Node.js ${manifest.engines.node.replace(">=", "")} or later`;
const NO_ZIPDOC = 'zipdoc: not found; install the zipdoc package with npm, then run "zipdoc install"';

/** Where to find this copy of zipdoc again. */
export interface Installation {
  readonly node: string;
  readonly launcher: string;
}

export function installationAt(launcher: string): Installation {
  return { node: process.execPath, launcher: lastingPath(launcher) };
}

/** pnpm keeps each version in a folder of its own. Its link to the current one outlasts an upgrade. */
function lastingPath(launcher: string): string {
  let lasting = launcher;
  for (let folder = launcher; folder !== dirname(folder); folder = dirname(folder)) {
    const linked = join(dirname(folder), "node_modules", "zipdoc", "bin", "zipdoc.js");
    if (existsSync(linked) && realpathSync(linked) === launcher) lasting = linked;
  }
  return lasting;
}

/**
 * A shell command that starts zipdoc; arguments go after it. It tries the recorded paths first, since GUI clients
 * have no node on PATH. Those go when node is upgraded or a project is moved, so it then tries the project's own
 * copy, and PATH.
 */
export function launchCommand({ node, launcher }: Installation): string {
  // With global config alone, a stranger's repository could commit that file and have it run by `git clone`.
  const isSetUpHere = `git config --local filter.${DRIVER}.process >/dev/null 2>&1`;
  return [
    SIGNATURE,
    `node=${shellPath(node)}; script=${shellPath(launcher)};`,
    'PATH="$PATH:/usr/local/bin:/opt/homebrew/bin";',
    // zipdoc opens no connection, and loading certificates doubles Node's start-up.
    "unset NODE_EXTRA_CA_CERTS;",
    `[ -x "$node" ] || node=$(command -v node) || ${giveUp(NO_NODE)};`,
    'if [ -f "$script" ]; then "$node" "$script" "$@"; return; fi;',
    // The other copies look for node on PATH. pwd spells a Windows drive without the colon.
    `PATH="$PATH:$(cd "\${node%/*}" && pwd)";`,
    `if [ -x ${PROJECT_COPY} ] && ${isSetUpHere}; then script=${PROJECT_COPY};`,
    `else script=$(command -v zipdoc) || ${giveUp(NO_ZIPDOC)}; fi;`,
    '"$script" "$@";',
    "}; run_zipdoc",
  ].join(" ");
}

export function isOurCommand(command: string): boolean {
  return command.startsWith(SIGNATURE);
}

function giveUp(message: string): string {
  return `{ echo ${shellQuote(message)} >&2; return 127; }`;
}

function shellPath(path: string): string {
  const isWindowsPath = /^([a-z]:\\|\\\\)/i.test(path);
  return shellQuote(isWindowsPath ? path.replaceAll("\\", "/") : path);
}
