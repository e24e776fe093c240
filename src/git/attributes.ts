// The attributes that bear on a document, as `git check-attr` gives them. `withAttributes` asks for a list of paths and
// `AttributeReader` for one after another; `storageSettings` turns an answer into options for `clean`.
import type { CleanOptions } from "../filter/clean.ts";
import { parseTidyRules, TIDY_RULES } from "../formats/tidy/rules.ts";
import { about, UserError } from "../support/errors.ts";
import { parseSize } from "../support/sizes.ts";
import { type Git, nulTerminated } from "./run.ts";
import { GitSession } from "./session.ts";

/** The name of our filter, and of our diff and merge drivers. */
export const DRIVER = "zipdoc";
/** The diff driver that shows each part's XML. */
export const XML_DRIVER = `${DRIVER}-xml`;
/** The merge driver that git runs on common ancestors, where there are several. */
export const BASE_DRIVER = `${DRIVER}-base`;
/** The merge driver for the files in a tracked folder. */
export const PART_DRIVER = `${DRIVER}-part`;

const NAMES = [
  "filter",
  "diff",
  "merge",
  "text",
  "eol",
  "crlf",
  "ident",
  "working-tree-encoding",
  "zipdoc-max-size",
  "zipdoc-tidy",
  "zipdoc-folder",
  "zipdoc-lfs",
] as const;
const CHECK_ATTR = ["check-attr", "-z", "--stdin", ...NAMES];
/** git answers with a path, a name and a value for each attribute. */
const FIELDS_PER_PATH = 3 * NAMES.length;

/** A value, or one of git's words "set", "unset" and "unspecified". */
export type Attributes = Readonly<Record<(typeof NAMES)[number], string>>;

export interface StorageSettings extends CleanOptions {
  /** A document whose stored form is larger than this goes to Git LFS. */
  readonly lfsAbove?: number;
}

/** The choices that alter a blob. They come only from attributes, which every clone shares. */
export function storageSettings(path: string, attributes: Attributes): StorageSettings {
  function setting<T>(name: keyof Attributes, parse: (value: string) => T): T | undefined {
    const value = attributes[name];
    if (value === "unspecified" || value === "unset") return undefined;
    return about(`${path}: the attribute ${name}`, () => {
      if (value === "set") throw new UserError(`it needs a value, as in ${name}=VALUE`);
      return parse(value);
    });
  }
  return {
    maxSize: setting("zipdoc-max-size", parseSize),
    tidy: setting("zipdoc-tidy", parseTidyRules),
    lfsAbove: setting("zipdoc-lfs", parseSize),
  };
}

/** The settings as far as they can be read, for work that a mistake in an attribute must not stop. */
export function lenientSettings(attributes: Attributes): CleanOptions {
  const words = attributes["zipdoc-tidy"].split(",");
  const tidy = new Set(TIDY_RULES.filter((rule) => words.includes(rule) || words.includes("all")));
  try {
    return { ...storageSettings("", { ...attributes, "zipdoc-tidy": "unset", "zipdoc-lfs": "unset" }), tidy };
  } catch {
    return { tidy };
  }
}

export function withAttributes<T extends { readonly path: string }>(
  git: Git,
  items: readonly T[],
  flags: readonly string[] = [],
): (T & { readonly attributes: Attributes })[] {
  const input = nulTerminated(items.map(({ path }) => path));
  const fields = git.fields([...CHECK_ATTR, ...flags], { input });
  return items.map((item, index) => ({ ...item, attributes: parseAnswer(fields, index * FIELDS_PER_PATH) }));
}

/** Looks up one path after another through one `git check-attr`. */
export class AttributeReader {
  readonly #git: Git;
  #session: GitSession | undefined;

  constructor(git: Git) {
    this.#git = git;
  }

  async read(path: string): Promise<Attributes> {
    this.#session ??= new GitSession(this.#git, CHECK_ATTR);
    this.#session.send(nulTerminated([path]));
    const fields: string[] = [];
    while (fields.length < FIELDS_PER_PATH) fields.push((await this.#session.readUntil(0)).toString());
    return parseAnswer(fields, 0);
  }

  /** Ends the git process. The next read starts another, which sees the attribute files afresh. */
  close(): void {
    this.#session?.close();
    this.#session = undefined;
  }
}

function parseAnswer(fields: readonly string[], start: number): Attributes {
  return Object.fromEntries(NAMES.map((name, index) => [name, fields[start + 3 * index + 2]])) as Attributes;
}
