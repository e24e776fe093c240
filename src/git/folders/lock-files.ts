import { basename, dirname, join } from "node:path";
import { statOf } from "../../folder/disk.ts";

/** Office writes `~$name.docx` beside an open document, and LibreOffice `.~lock.name.odt#`. */
export function isLockFile(path: string): boolean {
  return /(^|\/)(~\$[^/]*|\.~lock\.[^/]*#)$/.test(path);
}

/** The name of the lock file which says that a program has this document open. */
export function findLockFile(document: string): string | undefined {
  const name = basename(document);
  // Word writes "~$" over the first letter of a seven-letter name, and over the first two of a longer one.
  const overwritten = Math.min(Math.max(name.lastIndexOf(".") - 6, 0), 2);
  const locks = [`~$${name}`, `~$${name.slice(overwritten)}`, `.~lock.${name}#`];
  return locks.find((lock) => statOf(join(dirname(document), lock)));
}
