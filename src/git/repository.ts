import { resolve } from "node:path";
import { UserError } from "../support/errors.ts";
import { Git } from "./run.ts";

/** A work tree. Commands run at its top, so every path is relative to that. */
export class Repository extends Git {
  /** The current folder, relative to the top: "" or "sub/folder/". */
  readonly prefix: string;

  private constructor(top: string, prefix: string) {
    super(top);
    this.prefix = prefix;
  }

  static find(): Repository | undefined {
    const here = new Git();
    const top = here.optionalLine(["rev-parse", "--show-toplevel"]);
    return top ? new Repository(top, here.line(["rev-parse", "--show-prefix"])) : undefined;
  }

  static require(): Repository {
    const repository = Repository.find();
    if (repository) return repository;
    const { stderr } = new Git().attempt(["rev-parse", "--show-toplevel"]);
    throw new UserError(
      `run this inside a git work tree (${stderr.split("\n")[0]?.replace(/^fatal: /, "")})`,
    );
  }

  absolute(path: string): string {
    return resolve(this.folder, path);
  }
}
