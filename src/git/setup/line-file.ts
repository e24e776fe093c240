import { rmSync } from "node:fs";
import { UserError } from "../../support/errors.ts";
import { readFileIfExists, replaceFile } from "../../support/files.ts";
import { decodePath, encodePath } from "../../support/paths.ts";

const BEGIN = "# >>> zipdoc >>>";
const END = "# <<< zipdoc <<<";

/** A text file, edited by line so that everything else in it keeps its bytes. */
export class LineFile {
  lines: string[];
  readonly path: string;
  #saved: readonly string[];
  readonly #newline: string;

  constructor(path: string) {
    const text = decodePath(readFileIfExists(path) ?? Buffer.alloc(0));
    this.path = path;
    this.#newline = text.includes("\r\n") ? "\r\n" : "\n";
    this.#saved = text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
    this.lines = [...this.#saved];
  }

  hasBlock(): boolean {
    return this.#findBlock() !== undefined;
  }

  /** Puts these lines between zipdoc's two marks: where those stand, or else at the end. */
  setBlock(lines: readonly string[]): void {
    const { start, length } = this.#findBlock() ?? { start: this.lines.length, length: 0 };
    this.lines.splice(start, length, BEGIN, ...lines, END);
  }

  removeBlock(): void {
    const block = this.#findBlock();
    if (block) this.lines.splice(block.start, block.length);
  }

  /** Returns whether there was anything to save. */
  save(): boolean {
    if (this.lines.join("\n") === this.#saved.join("\n")) return false;
    if (this.lines.length === 0) rmSync(this.path, { force: true });
    else replaceFile(this.path, [encodePath(this.lines.join(this.#newline) + this.#newline)]);
    this.#saved = [...this.lines];
    return true;
  }

  #findBlock(): { start: number; length: number } | undefined {
    const trimmed = this.lines.map((line) => line.trim());
    const start = trimmed.indexOf(BEGIN);
    if (start < 0) return undefined;
    const end = trimmed.indexOf(END, start);
    if (end < 0)
      throw new UserError(`${this.path}: zipdoc's block has lost its last line; put "${END}" back`);
    return { start, length: end - start + 1 };
  }
}
