import { posix } from "node:path";
import { folderNameOf } from "../../folder/layout.ts";
import type { Repository } from "../repository.ts";
import { nulTerminated } from "../run.ts";
import { LineFile } from "../setup/line-file.ts";
import type { Pair } from "./pairs.ts";

const FILE_NAME = ".gitignore";
const NOTE = "# zipdoc versions these as folders:";

/** Adds the lines at the top of the file, where any line of the user's own overrules them. */
export function ignoreDocuments(repository: Repository, directory: string, pattern: string): void {
  const file = ignoreFile(repository, directory);
  if (findOurs(file, pattern) < 0) file.lines.unshift(...linesFor(pattern));
  file.save();
}

export function stopIgnoring(repository: Repository, directory: string, pattern: string): void {
  const file = ignoreFile(repository, directory);
  const start = findOurs(file, pattern);
  if (start >= 0) file.lines.splice(start, linesFor(pattern).length);
  file.save();
}

/** The documents that a line of the user's own ignores. Unpacking them would commit what was meant to stay out. */
export function findPrivateDocuments(repository: Repository, pairs: readonly Pair[]): Set<string> {
  const paths = pairs.filter(({ isIgnored }) => isIgnored).map(({ path }) => `./${path}`);
  const found = new Set<string>();
  if (paths.length === 0) return found;
  const fields = repository.fields(["check-ignore", "-z", "--verbose", "--no-index", "--stdin"], {
    input: nulTerminated(paths),
  });
  for (let start = 0; start < fields.length; start += 4) {
    const [source = "", line, , path = ""] = fields.slice(start, start + 4);
    const lineAbove = new LineFile(repository.absolute(source)).lines[Number(line) - 2];
    if (lineAbove !== NOTE) found.add(path.replace(/^\.\//, ""));
  }
  return found;
}

function ignoreFile(repository: Repository, directory: string): LineFile {
  return new LineFile(repository.absolute(posix.join(directory, FILE_NAME)));
}

function findOurs({ lines }: LineFile, pattern: string): number {
  return lines.findIndex((line, index) => line === NOTE && lines[index + 1] === linesFor(pattern)[1]);
}

function linesFor(pattern: string): string[] {
  const line = pattern.replace(/^#| $/g, "\\$&");
  // An open-ended pattern would take in directories too, the documents' folders among them.
  const isOpenEnded = line.endsWith("*");
  return [NOTE, line, ...(isOpenEnded ? [`!${line}/`, `!${folderNameOf(line)}/**`] : [])];
}
