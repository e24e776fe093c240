import { outlineText } from "../../src/formats/outline-text.ts";
import { readOutline } from "../../src/formats/read-outline.ts";

export async function textOf(file) {
  return outlineText(await readOutline(file));
}

/** The lines about sheets and names, without their digests. */
export async function linesOf(file) {
  const [sheets] = (await textOf(file)).split("# Other parts");
  return sheets
    .replace(/ \{#\w+\}$/gm, "")
    .split("\n")
    .filter(Boolean);
}

/** The lines that the second file has more often than the first. */
export async function addedLines(before, after) {
  const old = (await textOf(before)).split("\n");
  return (await textOf(after)).split("\n").filter((line) => {
    const index = old.indexOf(line);
    if (index >= 0) old.splice(index, 1);
    return index < 0;
  });
}
