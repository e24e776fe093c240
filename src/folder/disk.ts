import { lstatSync, readdirSync, readFileSync, realpathSync, type Stats } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { about, UserError } from "../support/errors.ts";
import { decodePath, encodePath } from "../support/paths.ts";
import { isDropping, isRepository, LOCAL_FOLDER, MANIFEST_NAME } from "./paths.ts";

export { move, remove } from "../support/files.ts";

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

/** The droppings and local state that `readFolder` leaves out. */
export function readExtras(folder: string): Map<string, Buffer> {
  return readFiles(folder, contentsOf(folder).extras);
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

function readFiles(folder: string, paths: readonly string[]): Map<string, Buffer> {
  const read = (file: string): Buffer => about(file, () => readFileSync(encodePath(file)));
  return new Map(paths.map((path) => [path, read(join(folder, path))]));
}
