import { UserError } from "../../support/errors.ts";
import { MIB } from "../../support/sizes.ts";
import type { Git } from "../run.ts";
import { GitSession } from "../session.ts";

const NEWLINE = 0x0a;
/** Commits and trees are read several times. This much of them is kept. */
const CACHE_SIZE = 32 * MIB;

export interface GitObject {
  readonly type: string;
  readonly data: Buffer;
}

/** Reads objects of any type, one at a time. */
export class ObjectReader {
  readonly #session: GitSession;
  readonly #cache = new Map<string, GitObject>();
  #cachedBytes = 0;

  constructor(git: Git) {
    this.#session = new GitSession(git, ["cat-file", "--batch"]);
  }

  async read(id: string): Promise<GitObject> {
    const known = this.#cache.get(id);
    if (known) return known;
    this.#session.send(Buffer.from(`${id}\n`));
    const [, type = "", size] = (await this.#session.readUntil(NEWLINE)).toString().split(" ");
    if (size === undefined) throw new UserError(`the object ${id} is missing; run "git fsck"`);

    const data = Buffer.allocUnsafe(Number(size));
    let filled = 0;
    await this.#session.readBytes(data.length, (chunk) => {
      filled += chunk.copy(data, filled);
    });
    await this.#session.readUntil(NEWLINE);
    if (type !== "blob" && this.#cachedBytes < CACHE_SIZE) {
      this.#cache.set(id, { type, data });
      this.#cachedBytes += data.length;
    }
    return { type, data };
  }

  close(): void {
    this.#session.close();
  }
}
