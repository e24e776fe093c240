import { shellQuote } from "../../support/text.ts";

/** Every command that zipdoc records starts with this, which is how it knows its own config. */
const SIGNATURE = "run_zipdoc() {";

/** Where to find this copy of zipdoc again. */
export interface Installation {
  readonly node: string;
  readonly launcher: string;
}

export function installationAt(launcher: string): Installation {
  return { node: process.execPath, launcher };
}

/**
 * A shell command that starts zipdoc; arguments go after it. It tries the recorded paths first, since GUI clients
 * have no node on PATH, and PATH second, since an upgrade of node moves them.
 */
export function launchCommand({ node, launcher }: Installation): string {
  return [
    SIGNATURE,
    `node=${shellPath(node)}; script=${shellPath(launcher)};`,
    'PATH="$PATH:/usr/local/bin:/opt/homebrew/bin";',
    // zipdoc opens no connection, and loading certificates doubles Node's start-up.
    "unset NODE_EXTRA_CA_CERTS;",
    '[ -x "$node" ] || node=node;',
    'if [ -f "$script" ]; then "$node" "$script" "$@"; else zipdoc "$@"; fi;',
    "}; run_zipdoc",
  ].join(" ");
}

export function isOurCommand(command: string): boolean {
  return command.startsWith(SIGNATURE);
}

function shellPath(path: string): string {
  const isWindowsPath = /^([a-z]:\\|\\\\)/i.test(path);
  return shellQuote(isWindowsPath ? path.replaceAll("\\", "/") : path);
}
