import { STAND_IN_PREFIX } from "./stand-in.ts";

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
export const SIGNATURE = "# Written by zipdoc";
export const EARLIER_SUFFIX = ".before-zipdoc";

const FUNCTIONS = `ours() {
  launch=$(git config ${LAUNCH_KEY}) || return 0
  (eval "$launch hook $1") </dev/null
}
standing_in() {
  case $(git symbolic-ref -q HEAD) in ${STAND_IN_PREFIX}*) return 0 ;; *) return 1 ;; esac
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
ours pre-commit || exit
# If git stops before prepare-commit-msg, this puts HEAD back.
while standing_in; do
  kill -0 "$PPID" || { ours prepare-commit-msg; break; }
  sleep 0.1
done >/dev/null 2>&1 &`,
  "prepare-commit-msg": `if standing_in; then ours prepare-commit-msg || exit; fi
earlier "$@"`,
  // The first argument says whether work files changed. No other hook runs after a reset or a stash.
  "post-index-change": `[ "$1" != 1 ] || ours post-index-change
earlier "$@"`,
};

export function hookScript(hook: Hook): string {
  const header = `${SIGNATURE}, to keep documents and their folders in step. Your own hook goes in ${hook}${EARLIER_SUFFIX}.`;
  return `#!/bin/sh\n${header}\n${FUNCTIONS}\n\n${BODIES[hook] ?? `ours ${hook}\nearlier "$@"`}\n`;
}
