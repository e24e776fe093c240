import type { Run } from "../../flow/outline.ts";
import { diffWords } from "../words.ts";
import { type Content, element } from "./markup.ts";

/** Text as it was typed, and a set of the flags below for each of its UTF-16 units. */
export interface FlaggedText {
  readonly text: string;
  readonly flags: Uint16Array;
}

/** The element for each flag, innermost first. */
const LOOKS = {
  bold: "b",
  italic: "i",
  link: "u",
  aside: "small",
  suggested: "span.suggested",
  withdrawn: "span.withdrawn",
  restyled: "mark",
  removed: "del",
  added: "ins",
};
const SELECTORS = Object.values(LOOKS);
const flagOf = (look: keyof typeof LOOKS): number => 1 << Object.keys(LOOKS).indexOf(look);
const [RESTYLED, REMOVED, ADDED] = [flagOf("restyled"), flagOf("removed"), flagOf("added")];
const ROLE_LOOKS = { inserted: "suggested", deleted: "withdrawn", field: "aside" } as const;

export function plainText(text: string, flag = 0): FlaggedText {
  return { text, flags: new Uint16Array(text.length).fill(flag) };
}

/** A link is followed by its address, which the page shows but never links to. */
export function textOfRuns(runs: readonly Run[]): FlaggedText {
  let label = "";
  return joined(
    runs.flatMap((run, index) => {
      const { link } = run.marks;
      const piece = plainText(run.text, flagsOf(run));
      label = link ? label + run.text : "";
      if (!link || runs[index + 1]?.marks.link === link) return [piece];
      const address = label === link ? "" : ` (${link})`;
      label = "";
      return [piece, plainText(address, flagOf("aside"))];
    }),
  );
}

function flagsOf({ marks: { bold, italic, link, role } }: Run): number {
  return (
    (bold ? flagOf("bold") : 0) |
    (italic ? flagOf("italic") : 0) |
    (link ? flagOf("link") : 0) |
    (role ? flagOf(ROLE_LOOKS[role]) : 0)
  );
}

export function joined(pieces: readonly FlaggedText[], separator = ""): FlaggedText {
  const whole = plainText(pieces.map(({ text }) => text).join(separator));
  let offset = 0;
  for (const { flags } of pieces) {
    whole.flags.set(flags, offset);
    offset += flags.length + separator.length;
  }
  return whole;
}

/** Both texts, with the words that were removed, added or given another emphasis marked. */
export function compareTexts(before: FlaggedText, after: FlaggedText): [Content, Content] {
  const [left, right] = [before.flags.slice(), after.flags.slice()];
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

export function showText({ text, flags }: FlaggedText): Content {
  const runs: Content[] = [];
  for (let start = 0, end = 1; start < text.length; end++) {
    if (flags[end] === flags[start]) continue;
    let run: Content = text.slice(start, end);
    for (const [bit, selector] of SELECTORS.entries())
      if ((flags[start] ?? 0) & (1 << bit)) run = element(selector, run);
    runs.push(run);
    start = end;
  }
  return runs;
}
