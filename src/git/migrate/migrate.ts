import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { UserError } from "../../support/errors.ts";
import { replaceFile } from "../../support/files.ts";
import { Repository } from "../repository.ts";
import type { Git } from "../run.ts";
import { asLines } from "../run.ts";
import { writeConfig } from "../setup/config.ts";
import { installationAt } from "../setup/launch-command.ts";
import { commitMapPath, DELETE_BACKUP, hasBackup, withBackup } from "./backup.ts";
import { checkReadyToMigrate, checkWholeHistory } from "./preconditions.ts";
import { moveRefs } from "./refs.ts";
import { type Rewrite, type RewriteOptions, rewrite } from "./rewrite.ts";

/** Rewrites the history. `confirm` throws to stop it, before anything is written. */
export async function migrate(
  git: Git,
  options: RewriteOptions,
  confirm: () => Promise<void>,
): Promise<Rewrite> {
  checkWholeHistory(git);
  checkReadyToMigrate(git);
  await confirm();
  const result = await rewrite(git, options);
  if (result.moves.length === 0) return result;
  if (hasBackup(git)) {
    throw new UserError(
      `an earlier migration's backup is in the way; restore it with --undo, or delete it with: ${DELETE_BACKUP}`,
    );
  }

  // Converting takes long enough for someone to have saved a document meanwhile.
  checkReadyToMigrate(git);
  const map = commitMapPath(git);
  mkdirSync(dirname(map), { recursive: true });
  replaceFile(map, [asLines([...result.commits].map((ids) => ids.join(" ")))]);
  if (git instanceof Repository) writeConfig(git, "local", installationAt(options.launcher), false);
  await moveRefs(git, withBackup(result.moves), "zipdoc migrate");
  return result;
}
