import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { describe } from "vitest";
import { describeWith } from "./programs.js";

export const CORPUS = process.env.ZIPDOC_CORPUS;

export function describeCorpus(programs, title, body) {
  if (CORPUS) describeWith(programs, title, body);
  else describe.skip(`${title} (needs ZIPDOC_CORPUS)`, body);
}

/** Paths relative to the corpus, sorted. */
export function corpusFiles(folder) {
  if (!CORPUS) return [];
  const entries = readdirSync(join(CORPUS, folder), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  return files.map((file) => relative(CORPUS, join(file.parentPath, file.name))).sort();
}

/** `count` items at even steps. */
export function spread(items, count) {
  const step = Math.max(items.length / count, 1);
  return items.filter((_, index) => Math.floor(index % step) === 0).slice(0, count);
}
