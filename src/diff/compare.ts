// The way into a diff: `compare` reads two versions into outlines, and `outlines.ts` aligns them. The result is rendered by
// `terminal.ts`, `markdown.ts`, `list.ts` (JSON) or `html/diff-page.ts`.
import type { Outline } from "../flow/outline.ts";
import { outlineText } from "../formats/outline-text.ts";
import { type ReadOptions, readOutline } from "../formats/read-outline.ts";
import type { FileDiff, SectionDiff } from "./changes.ts";
import { isSectionChanged } from "./count.ts";
import { diffOutlines } from "./outlines.ts";
import { type ComparedFile, changedModes, type FilePair, labelOf, readableBytes } from "./versions.ts";

export interface Comparison {
  readonly pair: FilePair;
  readonly before: Outline | undefined;
  readonly after: Outline | undefined;
  readonly sections: readonly SectionDiff[];
}

/** Whether the pair differs whatever its content is: a file was added, deleted, renamed or given another mode. */
export function differsOutwardly(pair: FilePair): boolean {
  return !pair.before !== !pair.after || pair.isRename === true || changedModes(pair) !== undefined;
}

/** Both sides' bytes, or undefined if the files are the very same. */
export async function readPair(
  pair: FilePair,
): Promise<[Buffer | undefined, Buffer | undefined] | undefined> {
  const before = await pair.before?.withContent(readableBytes);
  const after = await pair.after?.withContent(readableBytes);
  return before && after?.equals(before) && !differsOutwardly(pair) ? undefined : [before, after];
}

/** Both sides' outlines, or undefined if there is no difference, as for a file that was only saved again. */
export async function compare(pair: FilePair, options: ReadOptions): Promise<Comparison | undefined> {
  const contents = await readPair(pair);
  if (!contents) return undefined;
  const modes = changedModes(pair);
  async function read(
    data: Buffer | undefined,
    mode: string | undefined,
    earlier?: Outline,
  ): Promise<Outline | undefined> {
    const outline = data && (await readOutline(data, { ...options, earlier }));
    return outline && mode
      ? { ...outline, properties: { ...outline.properties, "File mode": mode } }
      : outline;
  }
  const before = await read(contents[0], modes?.[0]);
  const after = await read(contents[1], modes?.[1], before);
  if (!differsOutwardly(pair) && textOf(before) === textOf(after)) return undefined;
  const sections = diffOutlines(before, after);
  return differsOutwardly(pair) || sections.some(isSectionChanged)
    ? { pair, before, after, sections }
    : undefined;
}

export function textOf(outline: Outline | undefined): string {
  return outline ? outlineText(outline) : "";
}

export function fileDiffOf({ pair, sections }: Comparison): FileDiff {
  // Two files that the user named have two paths, but neither was renamed.
  const path = (version: ComparedFile | undefined): string | undefined =>
    version && (pair.isRename ? version.path : labelOf(pair));
  return {
    beforePath: path(pair.before),
    afterPath: path(pair.after),
    sections,
  };
}
