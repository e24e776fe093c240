import { isAbsolute, posix, relative, sep } from "node:path";
import { spellingIn } from "../support/paths.ts";
import { Repository } from "./repository.ts";

/** What parts the plain words of a pattern or a pathspec: slashes, wildcards and magic. */
const SYNTAX = /[/\\*?[\]:!^()]/;

/**
 * Paths, pathspecs or patterns as the user typed them in the current folder, each in the Unicode form that the index or
 * the trees of `revisions` have. Except on macOS, git compares the bytes, and the two forms look alike.
 */
export function asGitSpells(typed: readonly string[], revisions: readonly string[] = []): string[] {
  const repository = typed.some(hasTwoForms) ? Repository.find() : undefined;
  if (!repository) return [...typed];
  const files = [
    ...repository.fields(["ls-files", "-z"]),
    ...revisions.flatMap((revision) => filesOf(repository, revision)),
  ];
  const known = withFolders(files.filter(hasTwoForms));
  return typed.map((text) =>
    hasTwoForms(text) ? (asPath(text, repository.prefix, known) ?? asPattern(text, known)) : text,
  );
}

export function hasTwoForms(text: string): boolean {
  return text.normalize("NFC") !== text.normalize("NFD");
}

/** A blob has none, and neither has HEAD before the first commit. */
function filesOf(repository: Repository, revision: string): string[] {
  const tree = repository.optionalLine(["rev-parse", "--verify", "-q", `${revision}^{tree}`]);
  return tree ? repository.fields(["ls-tree", "-r", "-z", "--name-only", tree]) : [];
}

function withFolders(files: readonly string[]): string[] {
  const paths = new Set<string>();
  for (const file of files) for (let path = file; path !== "."; path = posix.dirname(path)) paths.add(path);
  return [...paths];
}

function asPath(text: string, prefix: string, known: readonly string[]): string | undefined {
  const fromHere = (isAbsolute(text) ? relative(".", text) : text).replaceAll(sep, "/");
  const path = posix.join(prefix, fromHere, ".");
  const spelling = spellingIn(known, path);
  if (spelling === undefined) return undefined;
  // Each folder on the way has a form of its own. What is not a name, such as "./", stays as it was typed.
  const names = spelling.split("/");
  const steps = text.replaceAll(sep, "/").split("/").reverse();
  const respelled = steps.map((step) => (spellingIn(names.slice(-1), step) ? names.pop() : step));
  return respelled.reverse().join("/");
}

/** The first form in which one known path has all of the pattern's words. */
function asPattern(text: string, known: readonly string[]): string {
  const fits = (form: string): boolean => {
    const words = form.split(SYNTAX).filter(hasTwoForms);
    return known.some((path) => words.every((word) => path.includes(word)));
  };
  return [text, text.normalize("NFC"), text.normalize("NFD")].find(fits) ?? text;
}
