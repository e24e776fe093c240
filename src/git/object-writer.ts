import { createHash } from "node:crypto";
import { constants, deflateSync } from "node:zlib";
import { MIB } from "../support/sizes.ts";
import type { Git } from "./run.ts";

const TYPE_CODES = { commit: 1, tree: 2, blob: 3, tag: 4 };
const PACK_VERSION = 2;
const PACK_SIZE = 8 * MIB;

/** Where new objects go. Plain data, so that it can be sent to a worker thread. */
export interface ObjectDestination {
  readonly hashAlgorithm: string;
  /** Points git to a temporary object directory, or is empty. */
  readonly env: Readonly<Record<string, string>>;
}

/**
 * Hands new objects to git in packs, since a process for each would be most of the cost. git unpacks them: in a pack
 * that it kept, `git gc` would neither look for deltas nor compress them better.
 */
export class ObjectWriter {
  readonly #git: Git;
  readonly #destination: ObjectDestination;
  readonly #pending = new Map<string, Buffer>();
  #pendingBytes = 0;

  constructor(git: Git, destination: ObjectDestination) {
    this.#git = git;
    this.#destination = destination;
  }

  /** Returns the object's id. git has the object only after `flush`. */
  write(type: keyof typeof TYPE_CODES, data: Buffer): string {
    const hash = createHash(this.#destination.hashAlgorithm);
    const id = hash.update(`${type} ${data.length}\0`).update(data).digest("hex");
    if (this.#pending.has(id)) return id;
    const deflated = deflateSync(data, { level: constants.Z_NO_COMPRESSION });
    const entry = Buffer.concat([entryHeader(TYPE_CODES[type], data.length), deflated]);
    this.#pending.set(id, entry);
    this.#pendingBytes += entry.length;
    if (this.#pendingBytes > PACK_SIZE) this.flush();
    return id;
  }

  flush(): void {
    if (this.#pending.size === 0) return;
    const { hashAlgorithm, env } = this.#destination;
    const header = Buffer.alloc(12, "PACK");
    header.writeUInt32BE(PACK_VERSION, 4);
    header.writeUInt32BE(this.#pending.size, 8);
    const pieces = [header, ...this.#pending.values()];
    const checksum = pieces.reduce((hash, piece) => hash.update(piece), createHash(hashAlgorithm)).digest();
    this.#git.run(["unpack-objects", "-q"], { input: Buffer.concat([...pieces, checksum]), env });
    this.#pending.clear();
    this.#pendingBytes = 0;
  }
}

/** The type and four bits of the size, then seven bits a byte. A set top bit says that more follows. */
function entryHeader(typeCode: number, size: number): Buffer {
  const bytes = [(typeCode << 4) | (size % 16)];
  for (let rest = Math.floor(size / 16); rest > 0; rest = Math.floor(rest / 128)) bytes.push(rest % 128);
  return Buffer.from(bytes.map((byte, index) => (index < bytes.length - 1 ? byte | 0x80 : byte)));
}
