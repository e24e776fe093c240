import { hash } from "node:crypto";

/** Stands for content in comparisons. */
export function digestOf(content: string | Buffer): string {
  return hash("sha256", content, "hex").slice(0, 32);
}

/** Stands for content on a line that people read. */
export function shortDigest(content: string | Buffer): string {
  return digestOf(content).slice(0, 8);
}
