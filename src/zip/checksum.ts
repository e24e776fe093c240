import { crc32 } from "node:zlib";
import { cached } from "../support/collections.ts";

const known = new WeakMap<Buffer, number>();

/** The CRC-32 of a part, which is checked when it is read and needed again when it is written. Parts never change. */
export function checksumOf(data: Buffer): number {
  return cached(known, data, () => crc32(data));
}
