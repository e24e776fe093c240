// A pair's document and folder in the index, or in a commit.
import type { FolderFiles } from "../../folder/layout.ts";
import { isDropping } from "../../folder/paths.ts";
import { readAll } from "../../support/bytes.ts";
import { UserError } from "../../support/errors.ts";
import { withBlobReader } from "../blobs.ts";
import { type IndexEntry, updateIndex } from "../index-entries.ts";
import { resolvePointer } from "../lfs/objects.ts";
import { ObjectWriter } from "../object-writer.ts";
import type { Repository } from "../repository.ts";
import { isFolderSparse } from "./on-disk.ts";
import type { FolderPair } from "./pairs.ts";

const PLAIN_FILE = "100644";
/** To `git update-index --index-info`, this mode removes an entry. */
const REMOVED = "0";

export async function stagedDocument(repository: Repository, pair: FolderPair): Promise<Buffer | undefined> {
  const { entry, path } = pair;
  if (!entry) return undefined;
  return withBlobReader(repository, (blobs) =>
    blobs.withBlob(entry.id, (blob) => {
      if (!blob) throw missingBlob(entry);
      return readAll(resolvePointer(repository, blob, path));
    }),
  );
}

export function stagedFolder(repository: Repository, pair: FolderPair): Promise<FolderFiles | undefined> {
  return readFolderEntries(repository, pair, pair.folderEntries);
}

/** Undefined also if there is no such commit or tree. */
export function folderIn(
  repository: Repository,
  pair: FolderPair,
  tree: string,
): Promise<FolderFiles | undefined> {
  const exists = repository.attempt(["rev-parse", "-q", "--verify", tree]).ok;
  const listing = ["--literal-pathspecs", "ls-tree", "-r", "-z", tree, "--", `${pair.folder}/`];
  const entries = (exists ? repository.fields(listing) : []).flatMap((line) => {
    const [, id, path] = /^\d+ blob (\w+)\t(.+)$/s.exec(line) ?? [];
    return id && path ? { id, path } : [];
  });
  return readFolderEntries(repository, pair, entries);
}

/** Collects documents and folders for the index. The work tree plays no part. */
export class Staging {
  readonly #repository: Repository;
  readonly #objects: ObjectWriter;
  readonly #removals: IndexEntry[] = [];
  readonly #updates: IndexEntry[] = [];
  readonly #noObject: string;

  constructor(repository: Repository) {
    const hashAlgorithm = repository.line(["rev-parse", "--show-object-format"]);
    this.#repository = repository;
    this.#objects = new ObjectWriter(repository, { hashAlgorithm, env: {} });
    this.#noObject = "0".repeat(hashAlgorithm === "sha1" ? 40 : 64);
  }

  /** Stages `content` as `git add` would, or the document's removal. */
  document({ path, entry }: FolderPair, content: Buffer | undefined): void {
    if (!content) {
      this.#remove(path);
      return;
    }
    const id = this.#repository.line(["hash-object", "-w", `--path=${path}`, "--stdin"], { input: content });
    if (id !== entry?.id) this.#updates.push({ ...plainEntry(path), ...entry, id });
  }

  /** Stages these files as the whole folder. Returns whether that changes it. */
  folder(pair: FolderPair, files: FolderFiles | undefined): boolean {
    const countBefore = this.#removals.length + this.#updates.length;
    const before = new Map(pair.folderEntries.map(({ path, id }) => [path, id]));
    const after = new Map(Array.from(files ?? [], ([path, data]) => [`${pair.folder}/${path}`, data]));
    for (const path of [...before.keys(), ...pair.unmergedFiles]) if (!after.has(path)) this.#remove(path);
    const skipWorktree = isFolderSparse(pair);
    for (const [path, data] of after) {
      const id = this.#objects.write("blob", data);
      if (id !== before.get(path)) this.#updates.push({ ...plainEntry(path), id, skipWorktree });
    }
    return this.#removals.length + this.#updates.length > countBefore;
  }

  apply(): void {
    this.#objects.flush();
    for (const index of indexesOf(this.#repository))
      updateIndex(index, [...this.#removals, ...this.#updates]);
  }

  #remove(path: string): void {
    this.#removals.push({ ...plainEntry(path), mode: REMOVED, id: this.#noObject });
  }
}

/** `git commit PATH` commits a temporary index. The real one waits in its lock file, and must agree. */
export function indexesOf(repository: Repository): Repository[] {
  if (!/[/\\]next-index-\d+\.lock$/.test(repository.gitPath("index"))) return [repository];
  const gitFolder = repository.line(["rev-parse", "--absolute-git-dir"]);
  return [repository, repository.withIndex(`${gitFolder}/index.lock`)];
}

function plainEntry(path: string): Omit<IndexEntry, "id"> {
  return { path, mode: PLAIN_FILE, skipWorktree: false, assumeUnchanged: false };
}

async function readFolderEntries(
  repository: Repository,
  { folder }: FolderPair,
  entries: readonly Pick<IndexEntry, "path" | "id">[],
): Promise<FolderFiles | undefined> {
  const files = new Map<string, Buffer>();
  await withBlobReader(repository, async (blobs) => {
    for (const entry of entries) {
      const path = entry.path.slice(folder.length + 1);
      if (isDropping(path)) continue;
      await blobs.withBlob(entry.id, (blob) => {
        if (!blob) throw missingBlob(entry);
        files.set(path, readAll(blob));
      });
    }
  });
  return files.size > 0 ? files : undefined;
}

function missingBlob({ path, id }: Pick<IndexEntry, "path" | "id">): UserError {
  return new UserError(`${path}: its blob ${id} is missing; run "git fsck"`);
}
