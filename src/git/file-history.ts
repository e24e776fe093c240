// Walks back through the versions of one file, as `git blame` does, with one cell or paragraph in hand.
import { diffOutlines } from "../diff/outlines.ts";
import type { Trace, TracedEdit, TraceResult } from "../diff/trace.ts";
import { readableBytes } from "../diff/versions.ts";
import type { Outline } from "../flow/outline.ts";
import { readOutline } from "../formats/read-outline.ts";
import type { ByteSource } from "../support/bytes.ts";
import { UserError } from "../support/errors.ts";
import type { BlobReader } from "./blobs.ts";
import { resolvePointer } from "./lfs/objects.ts";
import type { Repository } from "./repository.ts";

export interface FileVersion {
  readonly commit: string;
  readonly path: string;
  readonly outline: Outline;
}

export interface HistoryEntry extends TracedEdit {
  readonly commit: string;
  readonly author: string;
  /** ISO 8601, in the author's zone. */
  readonly date: string;
  readonly subject: string;
  readonly path: string;
}

export class FileHistory {
  /** Why the walk ended before the file's first version, if it did. */
  obstacle: string | undefined;
  /** By blob, the versions read for a merge's other parents. The walk may still come to them. */
  readonly #spare = new Map<string, Outline>();

  constructor(
    private readonly repository: Repository,
    private readonly blobs: BlobReader,
  ) {}

  async versionAt(commit: string, path: string): Promise<FileVersion | undefined> {
    const id = this.repository.optionalLine(["rev-parse", "-q", "--verify", `${commit}:${path}`]);
    if (!id) return undefined;
    const outline =
      this.#spare.get(id) ??
      (await this.blobs.withBlob(id, (blob) => {
        if (!blob) throw new UserError(`${path} is not a file`);
        return readVersion(resolvePointer(this.repository, blob, path));
      }));
    this.#spare.set(id, outline);
    return { commit, path, outline };
  }

  countVersions({ commit, path }: FileVersion): number {
    return this.#log(["--follow", "--format=%H", commit], path).length;
  }

  /** Newest first. It yields undefined for a version that left the cell or paragraph alone. */
  async *walk(newest: FileVersion, start: Trace): AsyncGenerator<HistoryEntry | undefined> {
    let [version, trace]: [FileVersion | undefined, Trace | undefined] = [newest, start];
    while (version && trace) {
      const { path, outline }: FileVersion = version;
      const [commit = "", parents = "", author = "", date = "", subject = ""] =
        this.#log(["-1", "--format=%H%n%P%n%aN%n%aI%n%s", version.commit], path)[0]?.split("\n") ?? [];
      const { parent, step } = await this.#stepBack(
        commit,
        parents.split(" ").filter(Boolean),
        version,
        trace,
      );
      if (parent?.outline.unread) {
        this.obstacle = `the version in ${parent.commit.slice(0, 10)} cannot be read: ${parent.outline.unread}`;
        return;
      }
      yield step.edit && { commit, author, date, subject, path, ...step.edit };
      for (const [id, spare] of this.#spare) if (spare === outline) this.#spare.delete(id);
      [version, trace] = [parent, step.earlier];
    }
  }

  /** A merge has changed nothing if one of its parents had the same, and the walk goes on there. */
  async #stepBack(
    commit: string,
    parents: readonly string[],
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
