import { resolve } from "node:path";
import { isExecutable, readFileIfExists } from "../../support/files.ts";
import type { Git } from "../run.ts";

export const PUSH_HOOK_FAULT = {
  problem: "no pre-push hook runs git-lfs, so a push would send pointers without their documents",
  remedy: 'run "git lfs update", or add the line git lfs pre-push "$@" to your own executable pre-push hook',
};

export function pushesUpload(git: Git): boolean {
  const hooks = git.gitPath("hooks");
  if (!isExecutable(resolve(hooks, "pre-push"))) return false;
  // Husky's hooks only call those in the folder above.
  return ["pre-push", "../pre-push"].some((name) =>
    /^[^#\n]*\blfs"? pre-push/m.test(String(readFileIfExists(resolve(hooks, name)))),
  );
}
