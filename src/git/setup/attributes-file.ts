import { quoteForGit } from "../index-entries.ts";
import { LineFile } from "./line-file.ts";

export const ATTRIBUTES_FILE = ".gitattributes";
export const MACRO_PREFIX = "[attr]";

export interface Rule {
  /** The pattern as the file spells it, with any quotes. */
  readonly pattern: string;
  readonly attributes: readonly string[];
}

/** A .gitattributes file. */
export class AttributesFile extends LineFile {
  rules(): Rule[] {
    return this.lines.flatMap((line) => parseRule(line) ?? []);
  }

  removeRules(matches: (rule: Rule) => boolean): void {
    this.lines = this.lines.filter((line) => {
      const rule = parseRule(line);
      return !rule || !matches(rule);
    });
  }

  /** Gives each rule that matches the attributes that `change` makes of its own. */
  changeRules(matches: (rule: Rule) => boolean, change: (attributes: readonly string[]) => string[]): void {
    this.lines = this.lines.flatMap((line) => {
      const rule = parseRule(line);
      if (!rule || !matches(rule)) return line;
      const attributes = change(rule.attributes);
      if (attributes.join() === rule.attributes.join()) return line;
      return attributes.length ? formatRule({ ...rule, attributes }) : [];
    });
  }
}

/** For git only a space, a tab or a carriage return is a blank. Any other space may be part of a file's name. */
const RULE = /^\ufeff?[ \t\r]*("(?:[^"\\]|\\.)*"|[^ \t\r#\ufeff][^ \t\r]*)(.*)$/s;

export function parseRule(line: string): Rule | undefined {
  const [, pattern, rest = ""] = RULE.exec(line) ?? [];
  return pattern ? { pattern, attributes: rest.match(/[^ \t\r]+/g) ?? [] } : undefined;
}

/** The name in `name`, `-name`, `!name` or `name=value`. */
export function nameOf(attribute: string): string {
  return attribute.replace(/^[-!]|=.*/g, "");
}

export function without(attributes: readonly string[], name: string): string[] {
  return attributes.filter((attribute) => nameOf(attribute) !== name);
}

export function isMacro({ pattern }: Rule): boolean {
  return pattern.startsWith(MACRO_PREFIX);
}

/** The attributes that each `[attr]NAME` line stands for. */
export type Macros = ReadonlyMap<string, readonly string[]>;

export function macrosOf(files: readonly AttributesFile[]): Macros {
  const definitions = files.flatMap((file) => file.rules()).filter(isMacro);
  return new Map(
    definitions.map(({ pattern, attributes }) => [pattern.slice(MACRO_PREFIX.length), attributes]),
  );
}

export function expandMacros(
  attributes: readonly string[],
  macros: Macros,
  seen = new Set<string>(),
): string[] {
  return attributes.flatMap((attribute) => {
    const body = macros.get(attribute);
    if (!body) return attribute;
    if (seen.has(attribute)) return [];
    return expandMacros(body, macros, seen.add(attribute));
  });
}

export function formatRule({ pattern, attributes }: Rule): string {
  return [pattern, ...attributes].join(" ");
}

/** Spells a pattern so that git reads it as one pattern, whatever it holds. */
export function spellPattern(pattern: string): string {
  return /^[#"]|[^\x21-\uffff]|\s/.test(pattern) ? quoteForGit(pattern) : pattern;
}

/** Undoes `spellPattern`. */
export function unspellPattern(spelled: string): string {
  if (!spelled.startsWith('"')) return spelled;
  return spelled
    .slice(1, -1)
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(Number.parseInt(code, 8)) : code,
    );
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

/** Whether a pattern matches every file that has this extension. */
export function coversExtension(pattern: string, extension: string): boolean {
  const plain = plainPattern(pattern)
    .toLowerCase()
    .replace(/^\*\*\//, "");
  return plain === `*.${extension}` || plain === "*";
}

/** The pattern that matches this path alone, which is relative to the attribute file. */
export function exactPattern(path: string): string {
  return spellPattern(`/${path.replace(/[\\*?[]/g, "\\$&")}`);
}
