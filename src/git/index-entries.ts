import { statOf } from "../folder/disk.ts";
import { type Attributes, DRIVER, withAttributes } from "./attributes.ts";
import type { Repository } from "./repository.ts";
import { asLines, Git, nulTerminated } from "./run.ts";
import { asGitSpells } from "./spelling.ts";

export interface IndexEntry {
  readonly path: string;
  readonly mode: string;
  readonly id: string;
  readonly skipWorktree: boolean;
  readonly assumeUnchanged: boolean;
}

export interface TrackedDocument extends IndexEntry {
  readonly attributes: Attributes;
}

/** The regular files in the index that are not in conflict. `pathspecs` are relative to the current folder. */
export function listIndex(repository: Repository, pathspecs: readonly string[] = []): IndexEntry[] {
  const command = ["ls-files", "-z", "--stage", "-v", "--full-name"];
  const lines = pathspecs.length
    ? new Git().fields([...command, "--error-unmatch", "--", ...asGitSpells(pathspecs)])
    : repository.fields(command);
  return lines.flatMap((line) => {
    const [, tag, mode, id, path] = /^(\S) (100\d+) (\w+) 0\t(.+)$/s.exec(line) ?? [];
    if (!tag || !mode || !id || !path) return [];
    return {
      path,
      mode,
      id,
      skipWorktree: tag.toUpperCase() === "S",
      assumeUnchanged: tag !== tag.toUpperCase(),
    };
  });
}

export function listDocuments(
  repository: Repository,
  pathspecs: readonly string[] = [],
  filters: readonly string[] = [DRIVER],
): TrackedDocument[] {
  const entries = withAttributes(repository, listIndex(repository, pathspecs));
  return entries.filter(({ attributes }) => filters.includes(attributes.filter));
}

/** Puts entries in the index. Git forgets the files' recorded sizes and times, and so looks at their content again. */
export function updateIndex(repository: Repository, entries: readonly IndexEntry[]): void {
  if (entries.length === 0) return;
  const lines = entries.map(({ mode, id, path }) => `${mode} ${id}\t${path}`);
  repository.run(["update-index", "-z", "--index-info"], { input: nulTerminated(lines) });
  const pathsWith = (flag: "skipWorktree" | "assumeUnchanged"): string[] =>
    entries.filter((entry) => entry[flag]).map(({ path }) => path);
  updatePaths(repository, ["--skip-worktree"], pathsWith("skipWorktree"));
  updatePaths(repository, ["--assume-unchanged"], pathsWith("assumeUnchanged"));
  // This fails whenever some other file is modified, which is no fault here.
  repository.attempt(["update-index", "-q", "--refresh"]);
}

/** Runs `git update-index` on any number of paths. */
export function updatePaths(git: Git, flags: readonly string[], paths: readonly string[]): void {
  if (paths.length) git.run(["update-index", ...flags, "-z", "--stdin"], { input: nulTerminated(paths) });
}

/** The entries whose work file would be stored as the very blob that the index holds. */
export function withoutEdits<T extends IndexEntry>(repository: Repository, entries: readonly T[]): T[] {
  const present = entries.filter(({ path }) => statOf(repository.absolute(path))?.isFile());
  if (present.length === 0) return [];
  const input = asLines(present.map(({ path }) => quoteForGit(path)));
  const ids = repository.line(["hash-object", "--stdin-paths"], { input }).split("\n");
  return present.filter(({ id }, index) => id === ids[index]);
}

/** The C-style quoting that git reads in path lists and attribute files. */
export function quoteForGit(text: string): string {
  const escaped = text.replace(/["\\]|[^\x20-\uffff]/g, (character) =>
    character >= " " ? `\\${character}` : `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return `"${escaped}"`;
}
