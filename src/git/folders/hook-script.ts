export const HOOKS = [
  "pre-commit",
  "pre-merge-commit",
  "post-commit",
  "post-checkout",
  "post-merge",
  "post-rewrite",
  "post-index-change",
] as const;

export type Hook = (typeof HOOKS)[number];

/** zipdoc 0.1 wrote this one too. Its script calls us until the upgrade removes it. */
export const RETIRED_HOOK = "prepare-commit-msg";

/** Holds the launch command. The scripts thus have no path in them, and do nothing in a repository without it. */
export const LAUNCH_KEY = "zipdoc.launch";
export const SIGNATURE = "# Written by zipdoc";
export const EARLIER_SUFFIX = ".before-zipdoc";

const FUNCTIONS = `ours() {
  launch=$(git config ${LAUNCH_KEY}) || return 0
  (eval "$launch hook -- \\"\\$@\\"") </dev/null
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

function bodyOf(hook: Hook): string {
  // The user's hook may still change what is staged.
  if (hook.startsWith("pre-")) return `earlier "$@" || exit\nours ${hook}`;
  if (hook !== "post-index-change") return `ours ${hook} "$@"\nearlier "$@"`;
  // No other hook runs when a merge stops. This one runs often, so Node starts only if a folder has a conflict.
  const hasConflict = `[ -z "$GIT_INDEX_FILE" ] && [ -n "$(git ls-files --unmerged -- '*.d/*')" ]`;
  return `if ${hasConflict}; then ours ${hook}; fi\nearlier "$@"`;
}

export function hookScript(hook: Hook): string {
  const header = `${SIGNATURE}, to keep documents and their folders in step. Your own hook goes in ${hook}${EARLIER_SUFFIX}.`;
  return `#!/bin/sh\n${header}\n${FUNCTIONS}\n\n${bodyOf(hook)}\n`;
}
