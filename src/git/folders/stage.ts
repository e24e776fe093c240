import { updatePaths } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import type { RunOptions } from "../run.ts";
import type { Pair } from "./pairs.ts";
import type { Sides } from "./sides.ts";

/** Collects what the index has to learn: each folder as the disk has it, and no document. */
export class Staging {
  readonly #present = new Set<string>();
  readonly #gone = new Set<string>();

  add(pair: Pair, { folder }: Sides): void {
    for (const path of folder?.content.keys() ?? []) this.#present.add(`${pair.folder}/${path}`);
    for (const { path } of [...pair.entries, ...pair.changes]) {
      if (!this.#present.has(path)) this.#gone.add(path);
    }
    // The index of `git commit PATH` may hold the document even if this one does not, and the other way round.
    if (folder) this.#gone.add(pair.path);
  }

  apply(repository: Repository): void {
    this.#applyTo(repository);
    // `git commit PATH` commits a temporary index. The real one waits in its lock file, and must agree.
    if (/[/\\]next-index-\d+\.lock$/.test(process.env.GIT_INDEX_FILE ?? "")) {
      const gitFolder = repository.line(["rev-parse", "--absolute-git-dir"]);
      this.#applyTo(repository, { GIT_INDEX_FILE: `${gitFolder}/index.lock` });
    }
  }

  #applyTo(repository: Repository, env?: RunOptions["env"]): void {
    updatePaths(repository, ["--force-remove"], [...this.#gone], env);
    updatePaths(repository, ["--add", "--replace"], [...this.#present], env);
  }
}
