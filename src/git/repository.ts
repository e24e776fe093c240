import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { UserError } from "../support/errors.ts";
import { Git, type RunOptions } from "./run.ts";

/** A work tree. Commands run at its top, so every path is relative to that. */
export class Repository extends Git {
  /** The current folder, relative to the top: "" or "sub/folder/". */
  readonly prefix: string;

  private constructor(top: string, prefix: string, env?: RunOptions["env"]) {
    super(top, env);
    this.prefix = prefix;
  }

  static find(): Repository | undefined {
    const here = new Git();
    const top = here.optionalLine(["rev-parse", "--show-toplevel"]);
    return top ? new Repository(top, here.line(["rev-parse", "--show-prefix"])) : undefined;
  }

  /** `advice` ends the message if there is no work tree. */
  static require(advice = ""): Repository {
    const repository = Repository.find();
    if (repository) return repository;
    const { stderr } = new Git().attempt(["rev-parse", "--show-toplevel"]);
    throw new UserError(
      `run this inside a git work tree (${stderr.split("\n")[0]?.replace(/^fatal: /, "")})${advice}`,
    );
  }

  /** The other work trees that share this one's config and history. */
  otherWorkTrees(): Repository[] {
    const listing = this.line(["worktree", "list", "--porcelain"]).split("\n");
    const folders = listing.flatMap((line) => /^worktree (.+)/.exec(line)?.[1] ?? []).filter(existsSync);
    return folders.flatMap((folder) => {
      const git = new Git(folder);
      const top = git.optionalLine(["rev-parse", "--show-toplevel"]);
      // A listed folder may have become another repository since, and GIT_DIR makes every folder this one.
      const isOther =
        top &&
        git.gitPath("config") === this.gitPath("config") &&
        git.gitPath("index") !== this.gitPath("index");
      return isOther ? new Repository(top, "") : [];
    });
  }

  /** The submodules that are checked out, by path. */
  submodules(): Map<string, Repository> {
    const paths = this.fields(["ls-files", "-z", "--stage"]).flatMap(
      (entry) => /^160000 \w+ 0\t(.+)$/s.exec(entry)?.[1] ?? [],
    );
    const present = paths.filter((path) => existsSync(this.absolute(`${path}/.git`)));
    return new Map(present.map((path) => [path, new Repository(this.absolute(path), "")]));
  }

  /** The same work tree, with another file as its index. */
  withIndex(path: string): Repository {
    return new Repository(this.folder, this.prefix, Object.fromEntries([["GIT_INDEX_FILE", path]]));
  }

  absolute(path: string): string {
    return resolve(this.folder, path);
  }
}
