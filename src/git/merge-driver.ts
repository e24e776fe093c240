import { mapThree, type Three } from "../align/three.ts";
import type { ByteSource } from "../support/bytes.ts";
import { UserError } from "../support/errors.ts";
import { DRIVER, type StorageSettings, storageSettings, withAttributes } from "./attributes.ts";
import { blobFor } from "./lfs/by-size.ts";
import { fetchLfsObject, storeLfsObject } from "./lfs/objects.ts";
import { parsePointer } from "./lfs/pointer.ts";
import { Repository } from "./repository.ts";
import { Git } from "./run.ts";

/** How git stores a path, since it does not clean a driver's result. */
export interface Storage {
  /** Undefined where zipdoc is not its filter. */
  readonly settings?: StorageSettings;
  /** The blob for content that is otherwise ready: itself, or a Git LFS pointer. */
  readonly blobOf: (content: ByteSource) => ByteSource;
}

export function storageOf(path: string): Storage | undefined {
  const git = new Git();
  if (git.optionalLine(["rev-parse", "--git-dir"]) === undefined) return undefined;
  const attributes = withAttributes(git, [{ path }])[0]?.attributes;
  if (attributes?.filter === "lfs")
    return { blobOf: (content) => (content.size ? storeLfsObject(git, content, path) : content) };
  if (attributes?.filter !== DRIVER) return undefined;
  const settings = storageSettings(path, attributes);
  return { settings, blobOf: (content) => blobFor(git, content, path, settings) };
}

/** The versions, with each Git LFS pointer replaced by its content. */
export function withoutPointers(versions: Three<Buffer>, path: string): Three<Buffer> {
  const git = new Git();
  return mapThree(versions, (blob) => (parsePointer(blob) ? fetchLfsObject(git, blob, path) : blob));
}

/** The three versions that the index holds of a conflicted file. The base is empty if both sides added it. */
export function unmergedVersions(path: string): Three<Buffer> {
  Repository.require();
  const git = new Git();
  const entries = git.fields(["--literal-pathspecs", "ls-files", "-z", "--unmerged", "--", path]);
  const [base, ours, theirs] = ["1", "2", "3"].map((stage) => {
    const id = entries.map((entry) => entry.split(/[ \t]/)).find((words) => words[2] === stage)?.[1];
    return id === undefined ? undefined : git.run(["cat-file", "blob", id]);
  });
  if (entries.length === 0)
    throw new UserError(`${path}: git has no conflict in it; to merge three files, name BASE OURS THEIRS`);
  if (!ours || !theirs)
    throw new UserError(`${path}: one side deleted it; settle that with "git add" or "git rm"`);
  return { base: base ?? Buffer.alloc(0), ours, theirs };
}
