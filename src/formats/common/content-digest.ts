import { bufferSource } from "../../support/bytes.ts";
import { digestOf } from "../../support/digest.ts";
import { Budget } from "../../zip/limits.ts";
import { readArchive } from "../../zip/read.ts";
import { orRefusal, Refusal } from "../../zip/refusal.ts";
import { startsLikeZip } from "../../zip/sniff.ts";

/** A digest of bytes that is the same for a zip and its stored form, since clean rewrites inner zips. */
export function contentDigest(data: Buffer, budget = new Budget(), depth = 1): string {
  const source = bufferSource(data);
  if (!startsLikeZip(source)) return digestOf(data);
  const archive = orRefusal(() => {
    budget.checkNesting(depth);
    return readArchive(source, budget);
  });
  if (archive instanceof Refusal) return digestOf(data);
  const parts = archive.parts.map((part) => [part.name, contentDigest(part.data, budget, depth + 1)]);
  return digestOf(JSON.stringify(parts));
}
