// The revert experiment: version n of a real history is the base, n-1 is ours and n+1 is theirs.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { PYTHON } from "./support.js";

export const HAS_LINES = /\.(docx|odt|pptx|odp|xlsx|xlsm|ods)$/;

/** Each document's paragraphs or rows, a line each, by a reader that is not ours. */
export function textsOf(paths) {
  const script = join(import.meta.dirname, "merge_lines.py");
  return JSON.parse(execFileSync(PYTHON, [script, ...paths], { maxBuffer: 2 ** 30 }));
}

/** What `git merge-file` makes of three texts, or undefined if they conflict. */
export function mergedText(folder, base, ours, theirs) {
  const paths = Object.entries({ ours, base, theirs }).map(([name, text]) => {
    folder.write(`${name}.txt`, text);
    return folder.path(`${name}.txt`);
  });
  const { status, stdout } = spawnSync("git", ["merge-file", "-p", ...paths], { maxBuffer: 2 ** 30 });
  return status === 0 ? stdout.toString() : undefined;
}

/** The reverts in which both sides changed the text, and the lines merge cleanly. */
export function revertCases(folder, paths) {
  const texts = textsOf(paths);
  return paths.slice(1, -1).flatMap((base, index) => {
    const [ours, baseText, theirs] = texts.slice(index, index + 3);
    const expected = ours !== baseText && theirs !== baseText && mergedText(folder, baseText, ours, theirs);
    return expected ? { inputs: [base, paths[index], paths[index + 2]], expected } : [];
  });
}
