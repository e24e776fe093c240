import { partTexts } from "../formats/part-texts.ts";
import { differsOutwardly, readPair } from "./compare.ts";
import type { Palette, Tone } from "./palette.ts";
import { unifiedHunks } from "./unified.ts";
import { type ComparedFile, changedModes, type FilePair, labelOf } from "./versions.ts";

const TONES: Readonly<Record<string, Tone>> = { "@": "hunk", "-": "removed", "+": "added" };

/** A unified diff of each part that differs. "" if nothing does. */
export async function unifiedParts(pair: FilePair, palette: Palette): Promise<string> {
  const contents = await readPair(pair);
  if (!contents) return "";
  const [before, after] = [textsByName(contents[0]), textsByName(contents[1])];
  const lines = [...new Set([...after.keys(), ...before.keys()])].flatMap((name) => {
    const [beforeText, afterText] = [before.get(name), after.get(name)];
    if (beforeText === afterText) return [];
    return [
      palette.paint("title", `--- ${partPath(before.has(name) ? pair.before : undefined, name)}`),
      palette.paint("title", `+++ ${partPath(after.has(name) ? pair.after : undefined, name)}`),
      ...unifiedHunks(beforeText ?? "", afterText ?? "").map((line) =>
        palette.paint(TONES[line.charAt(0)] ?? "plain", line),
      ),
    ];
  });
  if (differsOutwardly(pair))
    lines.unshift(palette.paint("title", `=== ${labelOf(pair)} (${eventOf(pair)})`));
  return lines.map((line) => `${line}\n`).join("");
}

function textsByName(data: Buffer | undefined): Map<string, string> {
  const texts = new Map<string, string>();
  // A faulty zip can hold a name twice, and a change to either part must show.
  for (const { name, text } of data ? partTexts(data, { indent: false }) : [])
    texts.set(name, (texts.get(name) ?? "") + text);
  return texts;
}

function partPath(version: ComparedFile | undefined, name: string): string {
  return version ? [version.path, name].filter(Boolean).join("/") : "/dev/null";
}

function eventOf(pair: FilePair): string {
  if (!pair.before || !pair.after) return pair.after ? "added" : "deleted";
  const modes = changedModes(pair);
  return [pair.isRename && "renamed", modes && `mode ${modes.join(" → ")}`].filter(Boolean).join(", ");
}
