import { resolve } from "node:path";
import { type ByteSource, bufferSource, readAll } from "../../support/bytes.ts";
import { UserError } from "../../support/errors.ts";
import { readFileIfExists } from "../../support/files.ts";
import type { Git, RunOptions } from "../run.ts";
import { type Pointer, parsePointer, pointsTo } from "./pointer.ts";
import { PUSH_HOOK_FAULT, pushesUpload } from "./push-hook.ts";

export const LFS_MISSING = "git-lfs is not installed or not on PATH";
const FETCH_EVERY_PATH = ["-c", "lfs.fetchinclude=", "-c", "lfs.fetchexclude="];

const storageFolders = new WeakMap<Git, string>();

export function hasLfs(git: Git): boolean {
  return git.attempt(["lfs", "version"]).ok;
}

/** The content that a pointer stands for, downloaded if need be, whatever the user has told checkouts to skip. */
export function fetchLfsObject(git: Git, pointerBytes: Buffer, path: string): Buffer {
  const content = getObject(git, pointerBytes, path, FETCH_EVERY_PATH);
  if (content) return content;
  throw new UserError(`${path}: git-lfs did not download its object; run "git lfs fetch"`);
}

/** Undefined where the user has told git-lfs to leave pointers in the work tree. */
export function lfsObjectForCheckout(git: Git, blob: ByteSource, path: string): Buffer | undefined {
  if (/^(1|t|true|on|yes)$/i.test(process.env.GIT_LFS_SKIP_SMUDGE ?? "")) return undefined;
  return getObject(git, readAll(blob), path, []);
}

function getObject(
  git: Git,
  pointerBytes: Buffer,
  path: string,
  config: readonly string[],
): Buffer | undefined {
  const pointer = parsePointer(pointerBytes);
  if (!pointer) throw new UserError(`${path}: not a Git LFS pointer`);
  const local = localLfsObject(git, pointer);
  if (local) return local;
  const failure = `${path}: cannot get its Git LFS object ${pointer.oid.slice(0, 10)}`;
  const options = { input: pointerBytes, env: { GIT_LFS_SKIP_SMUDGE: "0" } };
  const content = runLfs(git, [...config, "lfs", "smudge", "--", path], options, failure);
  if (pointsTo(pointer, bufferSource(content))) return content;
  if (parsePointer(content)) return undefined;
  throw new UserError(`${failure}: it is damaged; run "git lfs fsck" and "git lfs fetch"`);
}

/** The blob itself, or the content if it is a pointer. */
export function resolvePointer(git: Git, blob: ByteSource, path: string): ByteSource {
  return parsePointer(blob) ? bufferSource(fetchLfsObject(git, readAll(blob), path)) : blob;
}

/** The content, if this clone has it whole. Needs neither git-lfs nor the network. */
export function localLfsObject(git: Git, pointer: Pointer): Buffer | undefined {
  const { oid } = pointer;
  const content = readFileIfExists(
    resolve(storageFolder(git), "objects", oid.slice(0, 2), oid.slice(2, 4), oid),
  );
  return content && pointsTo(pointer, bufferSource(content)) ? content : undefined;
}

/** Hands content to git-lfs, and returns the pointer to commit. */
export function storeLfsObject(git: Git, content: ByteSource, path: string): ByteSource {
  const failure = `${path}: cannot store it in Git LFS`;
  // Given a path, git-lfs would go by the size of the work file, which is not the size of this content.
  const blob = runLfs(git, ["lfs", "clean"], { input: readAll(content) }, failure);
  const pointer = parsePointer(blob);
  if (!pointer || !pointsTo(pointer, content))
    throw new UserError(`${failure}: git-lfs did not answer with a pointer to it`);
  // git-lfs has just written its hook, unless another was in the way.
  if (!pushesUpload(git))
    throw new UserError(`${failure}: ${PUSH_HOOK_FAULT.problem}; ${PUSH_HOOK_FAULT.remedy}`);
  return bufferSource(blob);
}

function runLfs(git: Git, args: readonly string[], options: RunOptions, failure: string): Buffer {
  const { ok, stdout, stderr } = git.attempt(args, options);
  if (ok) return stdout;
  if (stderr.includes("'lfs' is not a git command")) throw new UserError(`${failure}: ${LFS_MISSING}`);
  const lines = stderr.split("\n");
  const reason = (lines.find((line) => /^error/i.test(line)) ?? lines[0])?.replace(/^.*[0-9a-f]{64}\W+/, "");
  throw new UserError(`${failure}: git-lfs failed${reason ? ` (${reason})` : ""}`);
}

function storageFolder(git: Git): string {
  const folder =
    storageFolders.get(git) ??
    resolve(
      git.folder,
      git.line(["rev-parse", "--git-common-dir"]),
      git.optionalLine(["config", "lfs.storage"]) || "lfs",
    );
  storageFolders.set(git, folder);
  return folder;
}
