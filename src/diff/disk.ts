import { type Dirent, readdirSync, readlinkSync } from "node:fs";
import { platform } from "node:os";
import { join } from "node:path";
import { byCodeUnit } from "../support/collections.ts";
import { about } from "../support/errors.ts";
import { withFile } from "../support/files.ts";
import { decodePath, encodePath } from "../support/paths.ts";
import { type ComparedFile, type FilePair, symbolicLink } from "./versions.ts";

/** The file at `location`, to be shown as `path`. */
export function fileOnDisk(location: string, path = location): ComparedFile {
  return { path, withContent: (use) => withFile(location, use) };
}

export function linkOnDisk(location: string, path: string): ComparedFile {
  const target = about(location, () => readlinkSync(encodePath(location), "buffer"));
  return symbolicLink(path, decodePath(target));
}

/** git's difftool names it for the missing side of an added or deleted file, on Windows by either name. */
export function isNullDevice(path: string): boolean {
  return path === "/dev/null" || (platform() === "win32" && /^(\\\\\.\\)?nul$/i.test(path));
}

export function pairFiles(before: string, after: string): FilePair {
  const version = (path: string): ComparedFile | undefined =>
    isNullDevice(path) ? undefined : fileOnDisk(path);
  return { before: version(before), after: version(after) };
}

/** Pairs files by their paths below the two directories. */
export function pairDirectories(before: string, after: string): FilePair[] {
  const [left, right] = [listFiles(before), listFiles(after)];
  const paths = [...new Set([...left.keys(), ...right.keys()])].sort(byCodeUnit);
  return paths.map((path) => ({ before: left.get(path), after: right.get(path) }));
}

function listFiles(
  top: string,
  prefix = "",
  files = new Map<string, ComparedFile>(),
): Map<string, ComparedFile> {
  for (const entry of readFolder(join(top, prefix))) {
    const name = decodePath(Buffer.from(entry.name, "latin1"));
    if (name === ".git") continue;
    const path = prefix + name;
    if (entry.isDirectory()) listFiles(top, `${path}/`, files);
    else if (entry.isSymbolicLink()) files.set(path, linkOnDisk(join(top, path), path));
    else if (entry.isFile()) files.set(path, fileOnDisk(join(top, path), path));
  }
  return files;
}

/** Names come as Latin-1, which keeps every byte. */
function readFolder(folder: string): Dirent[] {
  return about(folder, () => readdirSync(encodePath(folder), { withFileTypes: true, encoding: "latin1" }));
}
