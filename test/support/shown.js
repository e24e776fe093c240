import { outlineText } from "../../src/formats/outline-text.ts";
import { readOutline } from "../../src/formats/read-outline.ts";

export async function shown(bytes, options) {
  return outlineText(await readOutline(bytes, options));
}

/** The lines shown, without digests. */
export async function shownLines(bytes, options) {
  return (await shown(bytes, options))
    .replace(/ ?\{#\w+\}$/gm, "")
    .split("\n")
    .slice(0, -1);
}
