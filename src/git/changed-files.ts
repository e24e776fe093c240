import { fileOnDisk, linkOnDisk } from "../diff/disk.ts";
import { type ComparedFile, type FilePair, standIn, symbolicLink } from "../diff/versions.ts";
import { bufferSource, readAll } from "../support/bytes.ts";
import { UserError } from "../support/errors.ts";
import { decodePath } from "../support/paths.ts";
import { DRIVER, withAttributes } from "./attributes.ts";
import type { BlobReader } from "./blobs.ts";
import { resolvePointer } from "./lfs/objects.ts";
import { Repository } from "./repository.ts";
import { Git } from "./run.ts";

const RAW_DIFF = [
  "diff",
  "--raw",
  "-z",
  "--no-abbrev",
  "--no-renames",
  "--no-relative",
  "--ignore-submodules=dirty",
];
const ABSENT = "000000";
const LINK = "120000";
const SUBMODULE = "160000";
/** git gives no id for what it would have to read from the work tree. */
const IN_WORK_TREE = /^0+$/;

interface Entry {
  readonly mode: string;
  readonly id: string;
}

interface Change {
  readonly path: string;
  readonly status: string;
  readonly before: Entry;
  readonly after: Entry;
}

export interface ChangedFiles {
  readonly pairs: readonly FilePair[];
  /** Paths in conflict. In the work tree, such a file is also among the pairs, with our side as its old version. */
  readonly unmerged: readonly string[];
}

/** The files that `git diff` would compare for these arguments, in the current folder. */
export async function listChangedFiles(args: readonly string[], blobs: BlobReader): Promise<ChangedFiles> {
  const changes = parseRawDiff(new Git().fields([...RAW_DIFF, ...args]));
  // A bare repository has no work tree and no attributes.
  const repository = Repository.find();
  const filters = repository
    ? withAttributes(repository, changes).map(({ attributes }) => attributes.filter)
    : [];

  async function versionOf(
    path: string,
    { mode, id }: Entry,
    asCheckedOut: boolean,
  ): Promise<ComparedFile | undefined> {
    if (mode === ABSENT) return undefined;
    const location = IN_WORK_TREE.test(id) ? repository?.absolute(path) : undefined;
    if (mode === SUBMODULE)
      return standIn(path, `Submodule at ${location ? new Git(location).line(["rev-parse", "HEAD"]) : id}`);
    if (location) return mode === LINK ? linkOnDisk(location, path) : { ...fileOnDisk(location, path), mode };
    const blob = blobVersion(blobs, path, id);
    if (mode === LINK) return symbolicLink(path, decodePath(await blob.withContent(readAll)));
    return { ...(asCheckedOut && repository ? checkedOut(repository, blob, id) : blob), mode };
  }

  const pairs: FilePair[] = [];
  for (const [index, { path, status, before, after }] of changes.entries()) {
    if (status === "U") continue;
    const filter = filters[index] ?? "unspecified";
    const isFiltered = filter !== "unspecified" && filter !== "unset";
    // Our own blobs need no checkout. Another filter's may, and a work file's line ends may differ.
    const asCheckedOut = filter !== DRIVER && (isFiltered || IN_WORK_TREE.test(after.id));
    const side = async (entry: Entry): Promise<ComparedFile | undefined> => {
      const version = await versionOf(path, entry, asCheckedOut);
      return version && repository && filter === DRIVER ? followingPointer(repository, version) : version;
    };
    pairs.push({ before: await side(before), after: await side(after) });
  }
  return { pairs, unmerged: changes.filter(({ status }) => status === "U").map(({ path }) => path) };
}

function parseRawDiff(fields: readonly string[]): Change[] {
  const changes: Change[] = [];
  for (let index = 0; index < fields.length; index += 2) {
    const [record = "", path = ""] = fields.slice(index, index + 2);
    if (record.startsWith("::"))
      throw new UserError("cannot compare more than two revisions; name one or two");
    const [beforeMode = "", afterMode = "", beforeId = "", afterId = "", status = ""] = record
      .slice(1)
      .split(" ");
    changes.push({
      path,
      status,
      before: { mode: beforeMode, id: beforeId },
      after: { mode: afterMode, id: afterId },
    });
  }
  return changes;
}

function blobVersion(blobs: BlobReader, path: string, id: string): ComparedFile {
  return {
    path,
    withContent: (use) =>
      blobs.withBlob(id, (blob) => {
        if (!blob) throw new UserError(`${path}: its blob ${id} is missing; run "git fsck"`);
        return use(blob);
      }),
  };
}

function followingPointer(repository: Repository, version: ComparedFile): ComparedFile {
  return {
    ...version,
    withContent: (use) =>
      version.withContent((content) => use(resolvePointer(repository, content, version.path))),
  };
}

/** A blob as a checkout would write it, or as it is stored if its filter fails. */
function checkedOut(repository: Repository, blob: ComparedFile, id: string): ComparedFile {
  return {
    path: blob.path,
    async withContent(use) {
      const { ok, stdout } = repository.attempt(["cat-file", "--filters", `--path=${blob.path}`, id]);
      return ok ? use(bufferSource(stdout)) : blob.withContent(use);
    },
  };
}
