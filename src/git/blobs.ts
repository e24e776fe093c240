import { type ByteSource, readAll } from "../support/bytes.ts";
import { encodePath } from "../support/paths.ts";
import { Spool } from "../support/spool.ts";
import type { Git } from "./run.ts";
import { GitSession } from "./session.ts";

const NEWLINE = 0x0a;

/** Reads any number of blobs through one `git cat-file`. */
export class BlobReader {
  readonly #git: Git;
  #session: GitSession | undefined;

  constructor(git: Git) {
    this.#git = git;
  }

  /** Lends the blob that `name` (an id, or `:0:path`) stands for, or undefined if there is none. */
  async withBlob<T>(name: string, use: (blob: ByteSource | undefined) => T | Promise<T>): Promise<T> {
    // The batch protocol is by line, so git resolves a name with a line break separately.
    const request = /[\r\n]/.test(name)
      ? this.#git.optionalLine(["rev-parse", "--verify", "-q", name])
      : name;
    if (request === undefined) return use(undefined);

    this.#session ??= new GitSession(this.#git, ["cat-file", "--batch"]);
    this.#session.send(encodePath(`${request}\n`));
    const header = /^[0-9a-f]+ (\w+) (\d+)$/.exec((await this.#session.readUntil(NEWLINE)).toString());
    if (!header) return use(undefined);

    const spool = new Spool();
    try {
      await this.#session.readBytes(Number(header[2]), (chunk) => spool.write(chunk));
      await this.#session.readUntil(NEWLINE);
      return await use(header[1] === "blob" ? spool.contents() : undefined);
    } finally {
      spool.close();
    }
  }

  /** Ends the git process. The next read starts another, which sees the index afresh. */
  close(): void {
    this.#session?.close();
    this.#session = undefined;
  }
}

export async function withBlobReader<T>(git: Git, use: (reader: BlobReader) => Promise<T>): Promise<T> {
  const reader = new BlobReader(git);
  try {
    return await use(reader);
  } finally {
    reader.close();
  }
}

/** Stores bytes as they are, and returns the blob's id. */
export function writeBlob(git: Git, content: ByteSource): string {
  return git.line(["hash-object", "-w", "--no-filters", "--stdin"], { input: readAll(content) });
}
