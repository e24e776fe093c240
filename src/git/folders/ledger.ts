import { rmSync } from "node:fs";
import { about } from "../../support/errors.ts";
import { readFileIfExists, replaceFile } from "../../support/files.ts";
import type { Repository } from "../repository.ts";

/** The digests that a document and its folder had when they were last in step. */
export interface Step {
  readonly document: string;
  readonly folder: string;
  /** False while the document holds edits that were unpacked, but are in no commit. */
  readonly isCommitted: boolean;
}

/** One work tree's steps, by the document's path. It is all that tells an edited document from a stale one. */
export class Ledger {
  readonly steps: Map<string, Step>;
  readonly #path: string;
  #saved: string;

  constructor(repository: Repository) {
    this.#path = repository.gitPath("zipdoc-folders.json");
    this.#saved = readFileIfExists(this.#path)?.toString() ?? "[]";
    this.steps = about(`${this.#path} is damaged; delete it`, () => new Map(JSON.parse(this.#saved)));
  }

  save(): void {
    const text = JSON.stringify([...this.steps]);
    if (text === this.#saved) return;
    if (this.steps.size === 0) rmSync(this.#path, { force: true });
    else replaceFile(this.#path, [Buffer.from(text)]);
    this.#saved = text;
  }
}
