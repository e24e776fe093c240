import { diffWords } from "../words.ts";
import { type Content, element } from "./markup.ts";

/** Text without its Markdown markers, and a set of the flags below for each of its UTF-16 units. */
export interface RichText {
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
const EMPHASIS = [0, flagOf("italic"), flagOf("bold"), flagOf("bold") | flagOf("italic")];

const INLINE = new RegExp(
  [
    /(?<![\p{L}\p{N}])(?<stars>\*{1,3})(?<emphasised>[^\s*](?:[^*]*[^\s*])?)\k<stars>(?![\p{L}\p{N}])/u,
    /\[(?<label>[^[\]]+)\]\((?<target>[^\s()[]+)\)/,
    /\{\+\+(?<suggested>[^{}]+)\+\+\}/,
    /\{--(?<withdrawn>[^{}]+)--\}/,
    /(?<field>« ?[A-Z]{2}[^«»]*»)/,
    / [¶↵] /,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);

export function plainText(text: string, flag = 0): RichText {
  return { text, flags: new Uint16Array(text.length).fill(flag) };
}

/** Reads simple emphasis, links, tracked changes and line breaks. Anything else stays as it is written. */
export function parseMarkdown(source: string, flag = 0): RichText {
  const pieces: RichText[] = [];
  let position = 0;
  for (const { 0: whole, index, groups = {} } of source.matchAll(INLINE)) {
    pieces.push(plainText(source.slice(position, index), flag), ...piecesOf(groups, flag));
    position = index + whole.length;
  }
  pieces.push(plainText(source.slice(position), flag));
  return joined(pieces);
}

function joined(pieces: readonly RichText[]): RichText {
  const whole = plainText(pieces.map(({ text }) => text).join(""));
  let offset = 0;
  for (const { flags } of pieces) {
    whole.flags.set(flags, offset);
    offset += flags.length;
  }
  return whole;
}

function piecesOf(groups: Record<string, string | undefined>, flag: number): RichText[] {
  const { stars = "", emphasised, label, target, suggested, withdrawn, field } = groups;
  if (emphasised) return [parseMarkdown(emphasised, flag | (EMPHASIS[stars.length] ?? 0))];
  if (suggested) return [parseMarkdown(suggested, flag | flagOf("suggested"))];
  if (withdrawn) return [parseMarkdown(withdrawn, flag | flagOf("withdrawn"))];
  if (field) return [plainText(field, flag | flagOf("aside"))];
  if (!label) return [plainText("\n", flag)];
  const address = label === target ? "" : ` (${target})`;
  return [parseMarkdown(label, flag | flagOf("link")), plainText(address, flag | flagOf("aside"))];
}

/** Both texts, with the words that were removed, added or given another emphasis marked. */
export function compareTexts(before: RichText, after: RichText): [Content, Content] {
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

export function showText({ text, flags }: RichText): Content {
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
