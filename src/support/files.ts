import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type ByteSource, bufferSource, descriptorSource } from "./bytes.ts";
import { writeFully } from "./descriptors.ts";
import { about, errorCode, UserError } from "./errors.ts";
import { retryWhileInUse } from "./in-use.ts";
import { decodePath, encodePath } from "./paths.ts";

export function uniqueSuffix(): string {
  return Math.random().toString(36).slice(2);
}

/** Lends a file's bytes without loading them. */
export async function withFile<T>(path: string, use: (source: ByteSource) => T | Promise<T>): Promise<T> {
  const descriptor = about(path, () => openSync(encodePath(path), "r"));
  try {
    const stats = fstatSync(descriptor);
    if (stats.isDirectory()) throw new UserError(`${path}: is a directory; name a file`);
    // A pipe or a device has no size and cannot seek.
    const source = stats.isFile()
      ? descriptorSource(descriptor, stats.size)
      : bufferSource(readFileSync(descriptor));
    return await use(source);
  } finally {
    closeSync(descriptor);
  }
}

export function readFileIfExists(path: string): Buffer | undefined {
  return about(path, () => {
    try {
      return readFileSync(encodePath(path));
    } catch (error) {
      if (errorCode(error) === "ENOENT") return undefined;
      throw error;
    }
  });
}

/** Writes beside the file and renames, so that `path` holds either all of the old bytes or all of the new. */
export function replaceFile(path: string, blocks: Iterable<Buffer>): void {
  const putInPlace = writeBeside(path, blocks);
  putInPlace();
}

/**
 * The first half of `replaceFile`; it returns the second. Windows cannot rename onto an open file, so whoever reads
 * `blocks` from `path` itself has to close it in between.
 */
export function writeBeside(path: string, blocks: Iterable<Buffer>): () => void {
  const subject = `cannot write ${path}`;
  return about(subject, () => {
    const existing = statSync(encodePath(path), { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      // Renaming over /dev/null or a pipe would destroy it.
      writeBlocks(openSync(encodePath(path), "w"), blocks);
      return () => {};
    }
    const target = existing ? decodePath(realpathSync.native(encodePath(path), "buffer")) : path;
    const stage = createStage(target);
    const temporary = join(stage, "new");
    removingOnFailure(stage, () =>
      writeBlocks(openSync(encodePath(temporary), "wx"), blocks, (descriptor) => {
        if (existing) fchmodSync(descriptor, existing.mode);
        fsyncSync(descriptor);
      }),
    );
    return () => {
      try {
        about(subject, () => move(temporary, target));
      } finally {
        removeStage(stage);
      }
    };
  });
}

/**
 * Makes a stage beside `path`: a folder for its next version, "new", and its last, "old". It ignores itself, so git does
 * not see one that a kill has left behind.
 */
export function createStage(path: string): string {
  const stage = join(dirname(path), `.zipdoc-${uniqueSuffix()}.tmp`);
  mkdirSync(encodePath(stage));
  removingOnFailure(stage, () => writeFileSync(encodePath(join(stage, ".gitignore")), "*\n"));
  return stage;
}

/** Its .gitignore goes last. */
export function removeStage(stage: string): void {
  for (const name of ["old", "new", "."]) remove(join(stage, name));
}

export function removingOnFailure(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    remove(path);
    throw error;
  }
}

export function move(from: string, to: string): void {
  retryWhileInUse(() => renameSync(encodePath(from), encodePath(to)));
}

export function remove(path: string): void {
  about(`cannot remove ${path}`, () =>
    retryWhileInUse(() => rmSync(encodePath(path), { recursive: true, force: true })),
  );
}

function writeBlocks(
  descriptor: number,
  blocks: Iterable<Buffer>,
  finish?: (descriptor: number) => void,
): void {
  try {
    for (const block of blocks) writeFully(descriptor, block);
    finish?.(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export async function withTemporaryFolder<T>(use: (folder: string) => T | Promise<T>): Promise<T> {
  const folder = about(`cannot create a folder in ${tmpdir()}`, () => mkdtempSync(join(tmpdir(), "zipdoc-")));
  try {
    return await use(folder);
  } finally {
    remove(folder);
  }
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(encodePath(path), constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
