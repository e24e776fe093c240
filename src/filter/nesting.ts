import { type ByteSource, bufferSource, readAll } from "../support/bytes.ts";
import type { Archive, Part } from "../zip/archive.ts";
import { Budget } from "../zip/limits.ts";
import { isSigned } from "../zip/protection.ts";
import { type ReadArchive, readArchive } from "../zip/read.ts";
import { orRefusal, Refusal } from "../zip/refusal.ts";
import { startsLikeZip } from "../zip/sniff.ts";
import { writeArchive } from "../zip/write.ts";

/** An archive, with those of its parts opened that are zips which can be rewritten. */
export interface NestedArchive {
  readonly archive: ReadArchive;
  readonly inner: ReadonlyMap<Part, NestedArchive>;
}

export function readNested(source: ByteSource, maxSize: number | undefined): NestedArchive {
  const budget = new Budget(maxSize);
  return openInnerZips(readArchive(source, budget), budget, 1);
}

function openInnerZips(archive: ReadArchive, budget: Budget, depth: number): NestedArchive {
  const inner = new Map<Part, NestedArchive>();
  const candidates = archive.parts.filter((part) => startsLikeZip(bufferSource(part.data)));
  if (candidates.length === 0 || isSigned(archive)) return { archive, inner };

  budget.checkNesting(depth);
  for (const part of candidates) {
    // The inner zip's stored form takes the place of these bytes.
    budget.spendBytes(-part.data.length);
    const result = orRefusal(() => readArchive(bufferSource(part.data), budget));
    if (!(result instanceof Refusal)) inner.set(part, openInnerZips(result, budget, depth + 1));
    else if (result.code === "over-limit") throw result;
    else budget.spendBytes(part.data.length);
  }
  return { archive, inner };
}

/** The outer archive, with each inner zip in stored form. */
export async function storeInnerZips({ archive, inner }: NestedArchive): Promise<Archive> {
  const parts: Part[] = [];
  for (const part of archive.parts) {
    const nested = inner.get(part);
    parts.push(nested ? { ...part, data: readAll(await writeArchive(await storeInnerZips(nested))) } : part);
  }
  return { parts, comment: archive.comment };
}
