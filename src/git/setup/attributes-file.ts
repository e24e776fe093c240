import { rmSync } from "node:fs";
import { readFileIfExists, replaceFile } from "../../support/files.ts";
import { decodePath, encodePath } from "../../support/paths.ts";
import { quoteForGit } from "../index-entries.ts";

export interface Rule {
  /** The pattern as the file spells it, with any quotes. */
  readonly pattern: string;
  readonly attributes: readonly string[];
}

/** A .gitattributes file, edited by line so that everything else in it keeps its bytes. */
export class AttributesFile {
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

  rules(): Rule[] {
    return this.lines.flatMap((line) => parseRule(line) ?? []);
  }

  removeRules(matches: (rule: Rule) => boolean): void {
    this.lines = this.lines.filter((line) => {
      const rule = parseRule(line);
      return !rule || !matches(rule);
    });
  }

  /** Returns whether there was anything to save. */
  save(): boolean {
    if (this.lines.join("\n") === this.#original.join("\n")) return false;
    if (this.lines.length === 0) rmSync(this.path, { force: true });
    else replaceFile(this.path, [encodePath(this.lines.join(this.#newline) + this.#newline)]);
    return true;
  }
}

export function parseRule(line: string): Rule | undefined {
  const [, pattern, rest = ""] = /^\s*("(?:[^"\\]|\\.)*"|[^\s#]\S*)(.*)$/.exec(line) ?? [];
  return pattern ? { pattern, attributes: rest.split(/\s+/).filter(Boolean) } : undefined;
}

export function formatRule({ pattern, attributes }: Rule): string {
  return [pattern, ...attributes].join(" ");
}

/** Spells a pattern so that git reads it as one pattern, whatever it holds. */
export function spellPattern(pattern: string): string {
  return /^[#"]|[^\x21-\uffff]|\s/.test(pattern) ? quoteForGit(pattern) : pattern;
}

/** `docx` gives `*.[dD][oO][cC][xX]`, since git's patterns are case-sensitive. */
export function anyCasePattern(extension: string): string {
  return `*.${extension.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`)}`;
}

/** Undoes `anyCasePattern`, and git-lfs's way to spell a space, for display and comparison. */
export function plainPattern(pattern: string): string {
  const plain = pattern.replace(/\[([a-z])\1\]/gi, (_, letter: string) => letter.toLowerCase());
  return plain.includes("[[:space:]]") ? spellPattern(plain.replaceAll("[[:space:]]", " ")) : plain;
}
