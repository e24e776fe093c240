import { IS_STANDING_IN } from "./stand-in.ts";

export const HOOKS = [
  "pre-commit",
  "prepare-commit-msg",
  "post-commit",
  "post-checkout",
  "post-merge",
  "post-rewrite",
  "post-index-change",
] as const;

export type Hook = (typeof HOOKS)[number];

/** Holds the launch command. The scripts thus have no path in them, and do nothing in a repository without it. */
export const LAUNCH_KEY = "zipdoc.launch";
export const GIT_PROCESS_VARIABLE = "ZIPDOC_GIT_PID";
export const SIGNATURE = "# Written by zipdoc";
export const EARLIER_SUFFIX = ".before-zipdoc";

const FUNCTIONS = `ours() {
  launch=$(git config ${LAUNCH_KEY}) || return 0
  (eval "$launch hook $1") </dev/null
}
earlier() {
  kept="$0${EARLIER_SUFFIX}"
  [ -x "$kept" ] || return 0
  # Hook managers choose what to run by $0, so a shell script gets its old name.
  shell=$(LC_ALL=C sed -nE '1s,^#! *((/usr/bin/env +|[^ ]*/)(ba|da)?sh( +-[a-z]+)?) *$,\\1,p' "$kept")
  if [ -n "$shell" ] && ! grep -qE 'BASH_SOURCE|readlink|realpath' "$kept"; then
    $shell -c '. "$0${EARLIER_SUFFIX}"' "$0" "$@"
  else
    "$kept" "$@"
  fi
}`;

const BODIES: Partial<Record<Hook, string>> = {
  "pre-commit": `earlier "$@" || exit
export ${GIT_PROCESS_VARIABLE}="$PPID"
ours pre-commit`,
  "prepare-commit-msg": `if ${IS_STANDING_IN}; then ours prepare-commit-msg || exit; fi
earlier "$@"`,
  // The first argument says whether work files changed. No other hook runs after a reset or a stash.
  // A stash also writes temporary indexes, which say nothing of what is tracked.
  "post-index-change": `[ "$1" != 1 ] || [ -n "$GIT_INDEX_FILE" ] || ours post-index-change
earlier "$@"`,
};

export function hookScript(hook: Hook): string {
  const header = `${SIGNATURE}, to keep documents and their folders in step. Your own hook goes in ${hook}${EARLIER_SUFFIX}.`;
  return `#!/bin/sh\n${header}\n${FUNCTIONS}\n\n${BODIES[hook] ?? `ours ${hook}\nearlier "$@"`}\n`;
}
