import { diffWords } from "../words.ts";
import { type Content, element } from "./markup.ts";

/** Text without its Markdown markers, and a set of the flags below for each of its UTF-16 units. */
export interface RichText {
  readonly text: string;
  readonly flags: readonly number[];
}

const [BOLD, ITALIC, STRUCK, LINK, TARGET, RESTYLED, REMOVED, ADDED] = [1, 2, 4, 8, 16, 32, 64, 128];
const TAGS = [
  [BOLD, "b"],
  [ITALIC, "i"],
  [STRUCK, "s"],
  [LINK, "u"],
  [TARGET, "small"],
  [RESTYLED, "mark"],
  [REMOVED, "del"],
  [ADDED, "ins"],
] as const;
const MARKERS = new Map([
  ["*", ITALIC],
  ["**", BOLD],
  ["***", BOLD | ITALIC],
  ["~~", STRUCK],
]);
const INLINE =
  /\\(?<escaped>[*|[\]])|(?<marker>\*{1,3})(?<inner>[^\s*](?:[^*]*[^\s*\\])?)\k<marker>|(?<tildes>~~)(?<struck>[^~]+)~~|\[(?<label>[^[\]]+)\]\((?<target>[^\s()[]+)\)|<br>/g;

export function plainText(text: string, flag = 0): RichText {
  return { text, flags: new Array<number>(text.length).fill(flag) };
}

/** Reads simple emphasis and links. Anything less simple stays as it is written. */
export function parseMarkdown(source: string, flag = 0): RichText {
  const pieces: RichText[] = [];
  let position = 0;
  for (const { 0: whole, index, groups = {} } of source.matchAll(INLINE)) {
    const { escaped, marker = groups.tildes, inner = groups.struck, label, target } = groups;
    pieces.push(plainText(source.slice(position, index), flag));
    if (marker && inner) pieces.push(parseMarkdown(inner, flag | (MARKERS.get(marker) ?? 0)));
    else if (label) pieces.push(parseMarkdown(label, flag | LINK), plainText(` (${target})`, flag | TARGET));
    else pieces.push(plainText(escaped ?? "\n", flag));
    position = index + whole.length;
  }
  pieces.push(plainText(source.slice(position), flag));
  return { text: pieces.map(({ text }) => text).join(""), flags: pieces.flatMap(({ flags }) => flags) };
}

/** Both texts, with the words that were removed, added or given another emphasis marked. */
export function compareTexts(before: RichText, after: RichText): [Content, Content] {
  const [left, right] = [[...before.flags], [...after.flags]];
  let [from, to] = [0, 0];
  for (const { status, text } of diffWords(before.text, after.text)) {
    for (let unit = 0; unit < text.length; unit++) {
      const [old = 0, current = 0] = [left[from], right[to]];
      const restyled = old === current ? 0 : RESTYLED;
      if (status !== "added") left[from++] = old | (status === "same" ? restyled : REMOVED);
      if (status !== "removed") right[to++] = current | (status === "same" ? restyled : ADDED);
    }
  }
  return [showText({ ...before, flags: left }), showText({ ...after, flags: right })];
}

export function showText({ text, flags }: RichText): Content {
  const runs: Content[] = [];
  for (let start = 0, end = 1; start < text.length; end++) {
    if (flags[end] === flags[start]) continue;
    let run: Content = text.slice(start, end);
    for (const [flag, tag] of TAGS) if ((flags[start] ?? 0) & flag) run = element(tag, run);
    runs.push(run);
    start = end;
  }
  return runs;
}
