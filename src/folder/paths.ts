import { join } from "node:path";
import { UserError } from "../support/errors.ts";

export const MANIFEST_NAME = ".zipdoc-manifest";
export const SOURCES_FOLDER = "zipdoc-vba";
export const LOCAL_FOLDER = ".zipdoc-local";

/** What editors, merge tools and file managers leave behind, as git patterns with at most one `*`. */
export const DROPPINGS = [
  ...[".DS_Store", "._*", "Thumbs.db", "desktop.ini"],
  ...["*.orig", "*.rej", "*.bak", "*~", ".*.swp", ".#*", "~$*"],
];

/** HFS+ passes over these when it compares names. */
const IGNORABLE = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;
/** Characters that Windows forbids, and those that it strips from the end of a name. */
const UNPORTABLE = /[\p{Cc}<>:"|?*\\]|[. ~]$/gu;
const DEVICE = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]|conin\$|conout\$) *(\.|$)/;
/** Names that mean something to git, Mercurial or zipdoc, with the short forms that Windows gives git's. */
const RESERVED = /^(\.git|\.hg|\.zipdoc|zipdoc-vba$|(git|gitmod|gitatt|gitign|gi[\da-f]{4}|hg)~\d)/;

/** Equal for names that some disk takes for the same. */
export function foldName(name: string): string {
  return name.replace(IGNORABLE, "").normalize("NFD").toUpperCase().toLowerCase();
}

export function isDropping(path: string): boolean {
  return path
    .toLowerCase()
    .split("/")
    .some((name) => DROPPINGS.some((pattern) => matches(name, pattern.toLowerCase())));
}

function matches(name: string, pattern: string): boolean {
  const [start = "", end] = pattern.split("*");
  return end === undefined ? name === start : name.startsWith(start) && name.endsWith(end);
}

/** Whether a file in a folder is one that could hold a part. */
export function isPartPath(path: string): boolean {
  return !isDropping(path) && !path.split("/").some((name) => RESERVED.test(foldName(name)));
}

/** Where in the folder a part lies. */
export function pathOfPart(name: string): string {
  return name.split("/").map(safeName).join("/");
}

/** One file name that every disk can hold and no tool gives a meaning to. An ordinary name stays as it is. */
export function safeName(name: string): string {
  const portable = name.replace(UNPORTABLE, percentEncode).replaceAll("/", percentEncode);
  const folded = foldName(portable);
  if (/^\.*$/.test(folded)) return `%${percentEncode(portable)}`;
  if (isPartPath(portable) && !DEVICE.test(folded)) return portable;
  return portable.replace(/^.|\./gsu, percentEncode);
}

function percentEncode(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}

/** Refuses parts that could not lie side by side on every disk. */
export function checkNoCollisions(names: readonly string[]): void {
  const seen = new Map<string, { name: string; path: string; isFile: boolean }>();
  for (const name of names) {
    const steps = pathOfPart(name).split("/");
    let path = "";
    for (const [index, step] of steps.entries()) {
      path += `/${step}`;
      const isFile = index === steps.length - 1;
      const other = seen.get(foldName(path));
      if (!other) seen.set(foldName(path), { name, path, isFile });
      else if (other.path !== path || other.isFile || isFile) {
        const place =
          other.path === path ? "in a folder" : "on a disk that ignores letter case or Unicode form";
        throw new UserError(`the names "${other.name}" and "${name}" collide ${place}`);
      }
    }
  }
}

/** A last slash would make the system follow a symlink, and put `.orig` inside the folder. */
export function withoutLastSlash(folder: string): string {
  return join(folder, ".");
}

export function isRepository(path: string): boolean {
  return /(^|\/)\.(git|hg)$/.test(foldName(path));
}
