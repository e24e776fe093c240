// git waits while we clean, and we wait while it compresses the blob: its filter protocol cannot delay a clean. When git
// is working through a folder, `ReadAhead` cleans the next file in that pause.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { type CleanOptions, clean } from "../filter/clean.ts";
import type { FilterOutcome } from "../filter/outcome.ts";
import { type ByteSource, bufferSource, readAll, sameBytes } from "../support/bytes.ts";
import { byCodeUnit } from "../support/collections.ts";
import { MIB } from "../support/sizes.ts";

/** A wrong guess should cost little. */
const LARGEST_GUESS = 2 * MIB;

interface Prepared {
  readonly input: ByteSource;
  readonly settings: CleanOptions;
  readonly outcome: FilterOutcome;
}

export class ReadAhead {
  #folder = { path: "", successors: new Map<string, string | undefined>() };
  #expectedPath: string | undefined;
  #next: { path: string; settings: CleanOptions } | undefined;
  #prepared: Prepared | undefined;

  /** Gives what `clean` gives. Work done ahead is used only for the very same bytes and settings. */
  async clean(path: string, input: ByteSource, settings: CleanOptions): Promise<FilterOutcome> {
    const prepared = this.#prepared;
    const isInOrder = path === this.#expectedPath;
    this.#prepared = undefined;
    this.#expectedPath = this.#successorOf(path);
    this.#next = isInOrder && this.#expectedPath ? { path: this.#expectedPath, settings } : undefined;
    const isPrepared =
      prepared && spell(prepared.settings) === spell(settings) && sameBytes(prepared.input, input);
    return isPrepared ? prepared.outcome : clean(input, settings);
  }

  /** Call it once git has its answer. */
  async prepare(): Promise<void> {
    const next = this.#next;
    this.#next = undefined;
    try {
      if (!next || statSync(next.path).size > LARGEST_GUESS) return;
      const input = bufferSource(readFileSync(next.path));
      const outcome = await clean(input, next.settings);
      // Joined now, since git will be waiting when it is sent.
      const output = bufferSource(readAll(outcome.output));
      this.#prepared = { input, settings: next.settings, outcome: { ...outcome, output } };
    } catch {
      // If git asks for this file after all, the failure shows then.
    }
  }

  #successorOf(path: string): string | undefined {
    const folder = posix.dirname(path);
    if (folder !== this.#folder.path) {
      const paths = filesIn(folder);
      this.#folder = {
        path: folder,
        successors: new Map(paths.map((file, index) => [file, paths[index + 1]])),
      };
    }
    return this.#folder.successors.get(path);
  }
}

function filesIn(folder: string): string[] {
  try {
    const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
    return files.map(({ name }) => posix.join(folder, name)).sort(byCodeUnit);
  } catch {
    return [];
  }
}

function spell({ maxSize, tidy = new Set() }: CleanOptions): string {
  return `${maxSize} ${[...tidy]}`;
}
