import type { Block } from "../flow/outline.ts";

/** Everyday words for the names in `Block.formatting`. Facts that are not listed go unnamed. */
const SUBJECTS: readonly (readonly [string, RegExp])[] = [
  ["bold", /^(b|bCs|font-weight.*)$/],
  ["italics", /^(i|iCs|font-style.*)$/],
  ["underline", /^(u|text-underline.*)$/],
  ["strikethrough", /^(d?strike|text-line-through.*)$/],
  ["capitals", /^(caps?|smallCaps|text-transform|font-variant)$/],
  ["font", /^(rFonts|latin|font-name.*|font-family.*)$/],
  ["text size", /^(sz|szCs|font-size.*)$/],
  ["colour", /^(color|solidFill|srgbClr|schemeClr|fill-color)$/],
  ["shading", /^(highlight|shd|background-color)$/],
  ["alignment", /^(jc|algn|vAlign|text-align)$/],
  ["indent", /^(ind|indent|marL|text-indent|margin-(left|right))$/],
  ["spacing", /^(spacing|spcPct|spcPts|line-height|margin-(top|bottom))$/],
  ["borders", /^(pBdr|tcBorders|tblBorders|border.*)$/],
  ["style", /^([pr]Style|parent-style-name)$/],
  ["numbering", /^(numId|ilvl|list-style-name|bu[A-Z].*)$/],
  ["language", /^(lang|language|country)$/],
  ["hidden text", /^vanish$/],
];

const SWITCHES = new Set(["bold", "italics", "underline", "strikethrough", "capitals", "hidden text"]);
const ALL_BUT_LINKS = /^(?!hlink)/;
const SWITCHED_OFF = /=(0|false|off|none|normal|noStrike)$/;

/** What changed in a block apart from its words, such as "formatting changed: bold added". */
export function describeFormatting(before: Block, after: Block): string | undefined {
  const details = SUBJECTS.flatMap(([subject, names]) => {
    const [old, current] = [factsAbout(before, names), factsAbout(after, names)];
    if (old === current) return [];
    if (!SWITCHES.has(subject)) return subject;
    return old && current ? subject : `${subject} ${old ? "removed" : "added"}`;
  });
  if (rankOf(before) !== rankOf(after)) details.unshift(`${rankOf(before)} → ${rankOf(after)}`);
  if (details.length) return `formatting changed: ${details.join(", ")}`;
  if (before.image && after.image && !before.image.equals(after.image)) return "picture replaced";
  if (isBinaryLabel(before.text) && isBinaryLabel(after.text)) return "content changed";
  if (before.text !== after.text)
    return factsAbout(before, ALL_BUT_LINKS) === factsAbout(after, ALL_BUT_LINKS)
      ? undefined
      : "formatting changed";
  if (after.kind === "part") return "changed";
  return after.kind === "shape" || after.kind === "image"
    ? "position, size or look changed"
    : "formatting changed";
}

/** Whether a line stands for bytes that have no text, as "[binary, 8 B, e9241470]" does. */
export function isBinaryLabel(text: string): boolean {
  return /^\[(binary,|image) .* [0-9a-f]{8}\]$/.test(text);
}

function factsAbout({ formatting = [] }: Block, names: RegExp): string {
  return formatting
    .filter((fact) => names.test(fact.split(/[ =]/, 1).join("")) && !SWITCHED_OFF.test(fact))
    .sort()
    .join();
}

function rankOf({ kind, level = 0 }: Block): string {
  if (kind === "heading") return `heading ${level}`;
  return level ? `text at depth ${level}` : "text";
}
