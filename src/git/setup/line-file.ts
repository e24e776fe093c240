import { rmSync } from "node:fs";
import { readFileIfExists, replaceFile } from "../../support/files.ts";
import { decodePath, encodePath } from "../../support/paths.ts";

/** A text file, edited by line so that everything else in it keeps its bytes. */
export class LineFile {
  lines: string[];
  readonly path: string;
  readonly #original: readonly string[];
  readonly #newline: string;

  constructor(path: string) {
    const text = decodePath(readFileIfExists(path) ?? Buffer.alloc(0));
    this.path = path;
    this.#newline = text.includes("\r\n") ? "\r\n" : "\n";
    this.#original = text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
    this.lines = [...this.#original];
  }

  /** Returns whether there was anything to save. */
  save(): boolean {
    if (this.lines.join("\n") === this.#original.join("\n")) return false;
    if (this.lines.length === 0) rmSync(this.path, { force: true });
    else replaceFile(this.path, [encodePath(this.lines.join(this.#newline) + this.#newline)]);
    return true;
  }
}
