// Walks back through the versions of one file, as `git blame` does, with one cell or paragraph in hand.
import { diffOutlines } from "../diff/outlines.ts";
import type { Trace, TracedEdit, TraceResult } from "../diff/trace.ts";
import { readableBytes } from "../diff/versions.ts";
import type { Outline } from "../flow/outline.ts";
import { readOutline } from "../formats/read-outline.ts";
import type { ByteSource } from "../support/bytes.ts";
import type { BlobReader } from "./blobs.ts";
import { resolvePointer } from "./lfs/objects.ts";
import type { Repository } from "./repository.ts";

/** Enough that starting git costs little, and few enough that little is wasted at a merge. */
const COMMITS_PER_CALL = 50;

export interface FileVersion {
  readonly commit: string;
  readonly path: string;
  readonly outline: Outline;
}

interface Commit {
  readonly commit: string;
  readonly parents: readonly string[];
  readonly author: string;
  /** ISO 8601, in the author's zone. */
  readonly date: string;
  readonly subject: string;
}

export interface HistoryEntry extends TracedEdit, Commit {
  readonly path: string;
}

export class FileHistory {
  /** Why the walk ended before the file's first version, if it did. */
  obstacle: string | undefined;

  constructor(
    private readonly repository: Repository,
    private readonly blobs: BlobReader,
  ) {}

  versionAt(commit: string, path: string): Promise<FileVersion | undefined> {
    return this.blobs.withBlob(
      `${commit}:${path}`,
      async (blob) =>
        blob && { commit, path, outline: await readVersion(resolvePointer(this.repository, blob, path)) },
    );
  }

  countVersions({ commit, path }: FileVersion): number {
    return this.#log(["--follow", "--format=%H", commit], path).length;
  }

  /** Newest first. It yields undefined for a version that left the cell or paragraph alone. */
  async *walk(newest: FileVersion, start: Trace): AsyncGenerator<HistoryEntry | undefined> {
    let [version, trace]: [FileVersion | undefined, Trace | undefined] = [newest, start];
    let ahead: Commit[] = [];
    while (version && trace) {
      if (ahead.length === 0) ahead = this.#commitsThatChanged(version);
      const commit = ahead.shift();
      if (!commit) return;
      const { parent, step } = await this.#stepBack(commit, version, trace);
      if (parent?.outline.unread) {
        this.obstacle = `the version in ${parent.commit.slice(0, 10)} cannot be read: ${parent.outline.unread}`;
        return;
      }
      yield step.edit && { ...commit, path: version.path, ...step.edit };
      // git goes on with every branch of a merge, and with the name that it was given.
      if (commit.parents.length > 1 || parent?.path !== version.path) ahead = [];
      [version, trace] = [parent, step.earlier];
    }
  }

  /** Newest first, from the one that made this version. */
  #commitsThatChanged({ commit, path }: FileVersion): Commit[] {
    const records = this.#log([`-${COMMITS_PER_CALL}`, "--format=%H%n%P%n%aN%n%aI%n%s", commit], path);
    return records.map((record) => {
      const [id = "", parents = "", author = "", date = "", subject = ""] = record.split("\n");
      return { commit: id, parents: parents.split(" ").filter(Boolean), author, date, subject };
    });
  }

  /** A merge has changed nothing if one of its parents had the same, and the walk goes on there. */
  async #stepBack(
    { commit, parents }: Commit,
    { path, outline }: FileVersion,
    trace: Trace,
  ): Promise<{ parent: FileVersion | undefined; step: TraceResult }> {
    const edited: { parent: FileVersion; step: TraceResult }[] = [];
    for (const id of parents) {
      const parent =
        (await this.versionAt(id, path)) ?? (await this.versionAt(id, this.#nameBefore(id, commit, path)));
      const step = parent && trace(diffOutlines(parent.outline, outline));
      if (parent && step && !step.edit) return { parent, step };
      if (parent && step) edited.push({ parent, step });
    }
    return edited[0] ?? { parent: undefined, step: trace(diffOutlines(undefined, outline)) };
  }

  #nameBefore(parent: string, commit: string, path: string): string {
    const flags = ["-r", "-z", "-M", "--name-status", "--diff-filter=R"];
    const fields = this.repository.fields(["diff-tree", ...flags, parent, commit]);
    const index = fields.findIndex((field, place) => place % 3 === 2 && field === path);
    return fields[index - 1] ?? path;
  }

  #log(args: readonly string[], path: string): string[] {
    const settings = ["--literal-pathspecs", "-c", "log.follow=false", "-c", "log.showSignature=false"];
    return this.repository.fields([...settings, "log", "-z", "--encoding=UTF-8", ...args, "--", path]);
  }
}

async function readVersion(content: ByteSource): Promise<Outline> {
  const bytes = readableBytes(content);
  const outline = await readOutline(bytes);
  if (bytes.length < content.size) return { ...outline, unread: "it is too large" };
  return content.size === 0 ? { ...outline, unread: "it is empty" } : outline;
}
