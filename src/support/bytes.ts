import { readSync } from "node:fs";
import { partitionPoint } from "./collections.ts";
import { UserError } from "./errors.ts";
import { MIB } from "./sizes.ts";

/** Bytes that may be too many for memory. */
export interface ByteSource {
  readonly size: number;
  /** Returns fewer bytes than asked for only at the end. The result must not be modified. */
  read(offset: number, length: number): Buffer;
}

export function bufferSource(buffer: Buffer): ByteSource {
  return { size: buffer.length, read: (offset, length) => buffer.subarray(offset, offset + length) };
}

/** Joins buffers without copying them. */
export function chunkSource(chunks: readonly Buffer[]): ByteSource {
  const starts: number[] = [];
  let size = 0;
  for (const chunk of chunks) {
    starts.push(size);
    size += chunk.length;
  }

  function chunkAt(offset: number): number {
    return Math.max(partitionPoint(starts.length, (at) => (starts[at] ?? 0) <= offset) - 1, 0);
  }

  function read(offset: number, length: number): Buffer {
    const pieces: Buffer[] = [];
    for (let index = chunkAt(offset); ; index++) {
      const [chunk, start] = [chunks[index], starts[index]];
      if (!chunk || start === undefined || start >= offset + length) break;
      pieces.push(chunk.subarray(Math.max(offset - start, 0), offset + length - start));
    }
    return pieces.length === 1 && pieces[0] ? pieces[0] : Buffer.concat(pieces);
  }

  return { size, read };
}

export function descriptorSource(descriptor: number, size: number): ByteSource {
  function read(offset: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(Math.max(Math.min(length, size - offset), 0));
    for (let filled = 0; filled < buffer.length; ) {
      const count = readSync(descriptor, buffer, filled, buffer.length - filled, offset + filled);
      if (count === 0) throw new UserError("the file shrank while it was being read");
      filled += count;
    }
    return buffer;
  }
  return { size, read };
}

export function readAll(source: ByteSource): Buffer {
  return source.read(0, source.size);
}

export function* blocksOf(source: ByteSource, blockSize = MIB / 4): Generator<Buffer> {
  for (let offset = 0; offset < source.size; offset += blockSize) yield source.read(offset, blockSize);
}

export function sameBytes(left: ByteSource, right: ByteSource): boolean {
  if (left.size !== right.size) return false;
  let offset = 0;
  for (const block of blocksOf(left)) {
    if (!block.equals(right.read(offset, block.length))) return false;
    offset += block.length;
  }
  return true;
}
