import type { Repository } from "./repository.ts";

export interface StatusEntry {
  /** The two letters of `git status --short`. */
  readonly code: string;
  readonly path: string;
}

/** Leaves the index alone, as a hook's git may hold its lock. */
export function readStatus(repository: Repository, flags: readonly string[]): StatusEntry[] {
  const lines = repository.fields([
    "--no-optional-locks",
    "status",
    "--porcelain",
    "-z",
    "--no-renames",
    ...flags,
  ]);
  return lines.map((line) => ({ code: line.slice(0, 2), path: line.slice(3) }));
}
