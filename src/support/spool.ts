import { closeSync, openSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type ByteSource, bufferSource, descriptorSource } from "./bytes.ts";
import { writeFully } from "./descriptors.ts";
import { about } from "./errors.ts";
import { uniqueSuffix } from "./files.ts";
import { MIB } from "./sizes.ts";

const MEMORY_LIMIT = 24 * MIB;

/** Collects a stream of unknown length: in memory while it is small, then in a temporary file. */
export class Spool {
  size = 0;
  #memory = Buffer.alloc(0);
  #file: number | undefined;

  /** Copies `chunk`, so the caller may reuse it. */
  write(chunk: Buffer): void {
    const size = this.size + chunk.length;
    if (size > MEMORY_LIMIT) {
      about(`cannot write a temporary file in ${tmpdir()}`, () => writeFully(this.#overflowFile(), chunk));
    } else {
      this.#reserve(size);
      chunk.copy(this.#memory, this.size);
    }
    this.size = size;
  }

  /** What was written so far. Valid until `close`. */
  contents(): ByteSource {
    if (this.#file !== undefined) return descriptorSource(this.#file, this.size);
    return bufferSource(this.#memory.subarray(0, this.size));
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #reserve(size: number): void {
    if (size <= this.#memory.length) return;
    // Untouched pages cost nothing, so growing in big steps saves copies for free.
    const larger = Buffer.allocUnsafe(Math.min(size * 4, MEMORY_LIMIT));
    this.#memory.copy(larger, 0, 0, this.size);
    this.#memory = larger;
  }

  #overflowFile(): number {
    if (this.#file !== undefined) return this.#file;
    const path = join(tmpdir(), `zipdoc-${uniqueSuffix()}`);
    this.#file = openSync(path, "wx+", 0o600);
    // Unlinked at once, so that a kill leaves nothing behind.
    unlinkSync(path);
    writeFully(this.#file, this.#memory.subarray(0, this.size));
    this.#memory = Buffer.alloc(0);
    return this.#file;
  }
}
