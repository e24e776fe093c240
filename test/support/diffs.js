import { narrowed } from "../../src/diff/narrow.ts";
import { diffOutlines } from "../../src/diff/outlines.ts";
import { terminalText } from "../../src/diff/terminal.ts";
import { readOutline } from "../../src/formats/read-outline.ts";

/** The removed and added lines of a unified diff. */
export function changedLines(diff) {
  return diff.split("\n").filter((line) => /^(?!--- |\+\+\+ )[-+]/.test(line));
}

/** What `zipdoc diff` prints below the file's name. */
export async function diffLines(before, after, scope = {}) {
  const sections = diffOutlines(await readOutline(await before), await readOutline(await after));
  const file = narrowed({ beforePath: "a", afterPath: "a", sections }, scope);
  return terminalText(file, { colour: false }).split("\n").slice(1, -1);
}
