import { zipOf } from "../../scripts/samples/raw-zip.js";
import { outlineText } from "../../src/formats/outline-text.ts";
import { readOutline } from "../../src/formats/read-outline.ts";
import { readZip } from "./read-zip.js";

/** What `zipdoc show` prints. */
export async function textView(bytes) {
  return outlineText(await readOutline(bytes));
}

/** The lines before the list of other parts, without digests and blank lines. */
export async function readableLines(bytes) {
  const [content] = (await textView(bytes)).split(/^# Other parts$/m);
  const lines = content.split("\n").map((line) => line.replace(/ *\{#\w+\}$/, ""));
  return lines.filter((line) => line.trim() && line !== "# Text");
}

/** The lines that only one of two views has, without digests. */
export async function changedLines(before, after) {
  const [old, current] = await Promise.all(
    [before, after].map(async (bytes) => (await textView(bytes)).split("\n")),
  );
  const only = (sign, lines, others) =>
    lines.filter((line) => !others.includes(line)).map((line) => sign + line.replace(/ *\{#\w+\}$/, ""));
  return [...only("-", old, current), ...only("+", current, old)];
}

/** A copy of a zip, with `change(text, name)` applied to each XML part. */
export function rewritten(bytes, change) {
  const parts = readZip(bytes).entries.map(({ name, data }) => [
    name,
    /\.(xml|rels)$/.test(name) ? change(data.toString(), name) : data,
  ]);
  return zipOf(Object.fromEntries(parts));
}
