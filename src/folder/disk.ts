import {
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { shortDigest } from "../support/digest.ts";
import { about, UserError } from "../support/errors.ts";
import { uniqueSuffix } from "../support/files.ts";
import { decodePath, encodePath } from "../support/paths.ts";
import type { FolderFiles } from "./layout.ts";
import { foldName, isDropping, LOCAL_FOLDER, MANIFEST_NAME } from "./paths.ts";

interface Contents {
  readonly files: string[];
  /** Droppings and local state: no part of the document, but not ours to delete. */
  readonly extras: string[];
  /** Links, devices and repositories, which are never opened. */
  readonly foreign: string[];
}

/** Does not follow a symlink. */
export function statOf(path: string): Stats | undefined {
  return about(path, () => lstatSync(encodePath(path), { throwIfNoEntry: false }));
}

/** Whether `path` is `folder` or lies in it, by whatever symlinks either is reached. */
export function holds(folder: string, path: string): boolean {
  if (!statOf(folder)?.isDirectory()) return false;
  return join(realPathOf(path), sep).startsWith(join(realPathOf(folder), sep));
}

function realPathOf(path: string): string {
  try {
    return decodePath(realpathSync.native(encodePath(path), "buffer"));
  } catch {
    const parent = dirname(resolve(path));
    return parent === path ? path : join(realPathOf(parent), basename(path));
  }
}

export function namesIn(folder: string): string[] {
  return about(folder, () => readdirSync(encodePath(folder), "buffer"))
    .map(decodePath)
    .sort();
}

/** The files of a folder, without droppings and local state. Refuses a folder that holds a symlink. */
export function readFolder(folder: string): Map<string, Buffer> {
  const stats = statOf(folder);
  if (!stats?.isDirectory())
    throw new UserError(`${folder}: ${stats ? "is a file or a symlink" : "no such folder"}`);
  const { files, foreign } = contentsOf(folder);
  const link = foreign.find((path) => !isRepository(path));
  if (link)
    throw new UserError(`${join(folder, link)}: is a symlink or a device; put a plain file in its place`);
  return readFiles(folder, files);
}

/** Says why `folder` is not for zipdoc to replace, if it is not. */
export function whyForeign(folder: string): string | undefined {
  const stats = statOf(folder);
  if (!stats) return undefined;
  if (stats.isFile() || stats.isSymbolicLink()) return "is a file or a symlink";
  if (!stats.isDirectory()) throw new UserError(`${folder}: is a device or a pipe; name a folder`);
  const { files, foreign } = contentsOf(folder);
  if (files.length > 0 && !files.includes(MANIFEST_NAME)) return "was not made by zipdoc";
  return foreign.length > 0 ? `holds ${foreign[0]}, which zipdoc did not make` : undefined;
}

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
  const extras = exists && !backup ? readFiles(folder, contentsOf(folder).extras) : [];

  const [stage, swap] = [join(dirname(folder), `.zipdoc-${uniqueSuffix()}.tmp`), swapPlaceOf(folder)];
  about(`cannot write ${folder}`, () => {
    try {
      // If a kill leaves the stage behind, git does not see it.
      writeFiles(stage, [[".gitignore", Buffer.from("*\n")]]);
      writeFiles(join(stage, "new"), [...files, ...extras]);
      move(stage, swap);
    } finally {
      remove(stage);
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

/** Puts the old folder back if `writeFolder` was killed between its renames. Call it before looking at a folder. */
export function recoverFolder(folder: string): void {
  const swap = swapPlaceOf(folder);
  if (!statOf(swap)?.isDirectory()) return;
  about(`cannot recover ${folder} from ${swap}`, () => {
    if (statOf(join(swap, "old")) && statOf(join(swap, "new")) && !statOf(folder))
      move(join(swap, "old"), folder);
    remove(swap);
  });
}

/** Where both versions lie during the swap. The next run can work the name out. */
function swapPlaceOf(folder: string): string {
  return join(dirname(folder), `.zipdoc-swap-${shortDigest(basename(folder))}.tmp`);
}

export function remove(path: string): void {
  about(`cannot remove ${path}`, () => rmSync(encodePath(path), { recursive: true, force: true }));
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

export function move(from: string, to: string): void {
  renameSync(encodePath(from), encodePath(to));
}

function contentsOf(folder: string): Contents {
  const contents: Contents = { files: [], extras: [], foreign: [] };
  function visit(prefix: string): void {
    for (const name of namesIn(join(folder, prefix))) {
      const path = prefix + name;
      const stats = statOf(join(folder, path));
      const isExtra = isDropping(path) || path.startsWith(`${LOCAL_FOLDER}/`);
      if (isRepository(path)) contents.foreign.push(path);
      else if (stats?.isDirectory()) visit(`${path}/`);
      else if (stats?.isFile()) (isExtra ? contents.extras : contents.files).push(path);
      // Emacs locks a file with a symlink.
      else if (!isDropping(path)) contents.foreign.push(path);
    }
  }
  visit("");
  return contents;
}

function isRepository(path: string): boolean {
  return /(^|\/)\.(git|hg)$/.test(foldName(path));
}

function readFiles(folder: string, paths: readonly string[]): Map<string, Buffer> {
  const read = (file: string): Buffer => about(file, () => readFileSync(encodePath(file)));
  return new Map(paths.map((path) => [path, read(join(folder, path))]));
}

function writeFiles(folder: string, files: Iterable<[string, Buffer]>): void {
  for (const [path, data] of files) {
    if (path.split(/[/\\]/).includes("..") || isRepository(path))
      throw new UserError(`"${path}" is not a safe path`);
    mkdirSync(encodePath(dirname(join(folder, path))), { recursive: true });
    writeFileSync(encodePath(join(folder, path)), data, { flag: "wx" });
  }
}
