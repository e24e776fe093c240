import { constants, copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { shortDigest } from "../support/digest.ts";
import { about, UserError } from "../support/errors.ts";
import { createStage, removeStage } from "../support/files.ts";
import { encodePath } from "../support/paths.ts";
import { move, readExtras, statOf, whyForeign } from "./disk.ts";
import type { FolderFiles } from "./layout.ts";
import { isRepository } from "./paths.ts";

/**
 * Builds the folder beside its place and swaps it in. Any folder with a manifest is replaced, so look for hand edits
 * first. Anything else needs `force`, and is kept, as is everything with `keep`. Returns where it was kept.
 */
export function writeFolder(
  folder: string,
  files: FolderFiles,
  { force = false, keep = false } = {},
): string | undefined {
  const objection = whyForeign(folder);
  if (objection && !force) throw refusalToReplace(folder, objection);
  const exists = statOf(folder) !== undefined;
  const backup = exists && (objection || keep) ? backupNameOf(folder) : undefined;
  const extras = exists && !backup ? readExtras(folder) : [];

  const swap = swapPlaceOf(folder);
  about(`cannot write ${folder}`, () => {
    mkdirSync(encodePath(dirname(folder)), { recursive: true });
    const stage = createStage(folder);
    try {
      writeFiles(join(stage, "new"), [...files, ...extras]);
      move(stage, swap);
    } finally {
      removeStage(stage);
    }
    try {
      if (exists) move(folder, backup ?? join(swap, "old"));
      move(join(swap, "new"), folder);
    } catch (error) {
      if (backup && !statOf(folder)) move(backup, folder);
      throw error;
    } finally {
      recoverFolder(folder);
    }
  });
  return backup;
}

/** Takes the folder away in one step, since half of it would pass for a hand edit. */
export function removeFolder(folder: string): void {
  if (!statOf(folder)) return;
  about(`cannot remove ${folder}`, () => {
    const stage = createStage(folder);
    try {
      move(folder, join(stage, "old"));
    } finally {
      removeStage(stage);
    }
  });
}

/** Puts the old folder back if `writeFolder` was killed between its renames. Call it before looking at a folder. */
export function recoverFolder(folder: string): void {
  const swap = swapPlaceOf(folder);
  if (!statOf(swap)?.isDirectory()) return;
  about(`cannot recover ${folder} from ${swap}`, () => {
    if (statOf(join(swap, "old")) && statOf(join(swap, "new")) && !statOf(folder))
      move(join(swap, "old"), folder);
    removeStage(swap);
  });
}

/** Where both versions lie during the swap. The next run can work the name out. */
function swapPlaceOf(folder: string): string {
  return join(dirname(folder), `.zipdoc-swap-${shortDigest(basename(folder))}.tmp`);
}

export function refusalToReplace(path: string, objection: string): UserError {
  return new UserError(`${path}: ${objection}; --force replaces it and keeps it as .orig`);
}

/** The first of `path.orig`, `path.2.orig` and so on that is free. */
export function backupNameOf(path: string): string {
  let name = `${path}.orig`;
  for (let count = 2; statOf(name); count++) name = `${path}.${count}.orig`;
  return name;
}

export function keepCopy(path: string): string {
  const backup = backupNameOf(path);
  about(`cannot write ${backup}`, () =>
    copyFileSync(encodePath(path), encodePath(backup), constants.COPYFILE_EXCL),
  );
  return backup;
}

function writeFiles(folder: string, files: Iterable<[string, Buffer]>): void {
  for (const [path, data] of files) {
    if (path.split(/[/\\]/).includes("..") || isRepository(path))
      throw new UserError(`"${path}" is not a safe path`);
    mkdirSync(encodePath(dirname(join(folder, path))), { recursive: true });
    writeFileSync(encodePath(join(folder, path)), data, { flag: "wx" });
  }
}
