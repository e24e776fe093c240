import { createHash } from "node:crypto";
import { type ByteSource, blocksOf, readAll } from "../../support/bytes.ts";

/** What git holds in place of content that is in Git LFS. */
export interface Pointer {
  /** The content's SHA-256, in hex. */
  readonly oid: string;
  readonly size: number;
}

const LARGEST_POINTER = 1024;
const POINTER =
  /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\r?\noid sha256:([0-9a-f]{64})\r?\nsize (\d{1,15})\s*$/;

export function parsePointer(blob: Buffer | ByteSource): Pointer | undefined {
  const isBuffer = Buffer.isBuffer(blob);
  if ((isBuffer ? blob.length : blob.size) > LARGEST_POINTER) return undefined;
  const [, oid, size] = POINTER.exec((isBuffer ? blob : readAll(blob)).toString("latin1")) ?? [];
  return oid ? { oid, size: Number(size) } : undefined;
}

export function pointsTo({ oid, size }: Pointer, content: ByteSource): boolean {
  if (content.size !== size) return false;
  const hash = createHash("sha256");
  for (const block of blocksOf(content)) hash.update(block);
  return hash.digest("hex") === oid;
}
