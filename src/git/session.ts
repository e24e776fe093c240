import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { cannotRunGit, type Git, gitFailed } from "./run.ts";

/** A git command that stays running and answers one question after another. */
export class GitSession {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #output: AsyncIterator<Buffer>;
  readonly #failure: Promise<Error>;
  #unread: Buffer = Buffer.alloc(0);

  constructor(git: Git, args: readonly string[]) {
    this.#child = spawn("git", args, {
      cwd: git.folder,
      env: { ...process.env, ...git.env, GIT_FLUSH: "1" },
    });
    this.#output = this.#child.stdout[Symbol.asyncIterator]();
    let stderr = "";
    this.#child.stderr.on("data", (chunk: Buffer) => {
      stderr += chunk;
    });
    // If git dies, the next read reports why.
    this.#child.stdin.on("error", () => {});
    this.#failure = new Promise((resolve) => {
      this.#child.on("error", (error) => resolve(cannotRunGit(error)));
      this.#child.on("close", () => resolve(gitFailed(args, stderr)));
    });
  }

  send(request: Buffer): void {
    this.#child.stdin.write(request);
  }

  /** Reads up to a delimiter byte, which is dropped. */
  async readUntil(delimiter: number): Promise<Buffer> {
    while (!this.#unread.includes(delimiter))
      this.#unread = Buffer.concat([this.#unread, await this.#nextChunk()]);
    return this.#take(this.#unread.indexOf(delimiter) + 1).subarray(0, -1);
  }

  async readBytes(count: number, onChunk: (chunk: Buffer) => void): Promise<void> {
    for (let left = count; left > 0; ) {
      if (this.#unread.length === 0) this.#unread = await this.#nextChunk();
      const chunk = this.#take(left);
      left -= chunk.length;
      onChunk(chunk);
    }
  }

  close(): void {
    this.#child.stdin.end();
    this.#child.stdout.destroy();
  }

  #take(count: number): Buffer {
    const taken = this.#unread.subarray(0, count);
    this.#unread = this.#unread.subarray(taken.length);
    return taken;
  }

  async #nextChunk(): Promise<Buffer> {
    const next = await this.#output.next();
    if (next.done) throw await this.#failure;
    return next.value;
  }
}
