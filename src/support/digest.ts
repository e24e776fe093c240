import { hash } from "node:crypto";
import { cached } from "./collections.ts";

const [LONGEST_REMEMBERED, MOST_REMEMBERED] = [500, 10_000];
const recentDigests = new Map<string, string>();

/** Stands for content in comparisons. */
export function digestOf(content: string | Buffer): string {
  return hash("sha256", content, "hex").slice(0, 32);
}

/** Stands for content on a line that people read. */
export function shortDigest(content: string | Buffer): string {
  return digestOf(content).slice(0, 8);
}

/** A digest for a block or section: "" when there is nothing to stand for. */
export function digestIfAny(key: string): string {
  if (key.length > LONGEST_REMEMBERED) return shortDigest(key);
  // Most paragraphs share one of a few formats.
  if (recentDigests.size > MOST_REMEMBERED) recentDigests.clear();
  return key && cached(recentDigests, key, () => shortDigest(key));
}
