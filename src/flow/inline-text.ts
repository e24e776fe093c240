import type { Marks } from "./flow-profile.ts";

export const LINE_BREAK = " ↵ ";

export interface Stretch {
  readonly text: string;
  readonly marks: Marks;
}

const ROLE_SIGNS = { inserted: ["{++", "++}"], deleted: ["{--", "--}"], field: ["«", "»"] } as const;
const TWO_WORD_CHARACTERS = /^[\p{L}\p{N}]{2}$/u;

export function withRole(role: keyof typeof ROLE_SIGNS, text: string): string {
  return ROLE_SIGNS[role].join(text);
}

/** Writes a paragraph as Markdown. Emphasis that would split a word is left to the digest, so a search finds the word. */
export function inlineText(stretches: readonly Stretch[]): string {
  if (stretches.every(({ marks }) => !(marks.bold || marks.italic || marks.link || marks.role)))
    return plainText(stretches);
  const byRole = runsOf(stretches, ({ role }) => role);
  return byRole.map(([role, run]) => (role ? withRole(role, linkedText(run)) : linkedText(run))).join("");
}

function linkedText(stretches: readonly Stretch[]): string {
  const byLink = runsOf(stretches, ({ link }) => link);
  return byLink
    .map(([link, run]) => (link ? `[${emphasisedText(run)}](${link})` : emphasisedText(run)))
    .join("");
}

function emphasisedText(stretches: readonly Stretch[]): string {
  const runs = runsOf(stretches, ({ bold, italic }) => (bold ? "**" : "") + (italic ? "*" : ""));
  const texts = runs.map(([, run]) => plainText(run));
  const splitsWord = (index: number): boolean =>
    index > 0 &&
    index < texts.length &&
    TWO_WORD_CHARACTERS.test(`${texts[index - 1]?.at(-1)}${texts[index]?.[0]}`);
  return runs
    .map(([stars], index) => {
      const text = texts[index] ?? "";
      const core = text.trim();
      if (!stars || !core || splitsWord(index) || splitsWord(index + 1)) return text;
      return text.replace(core, () => stars + core + stars);
    })
    .join("");
}

function plainText(stretches: readonly Stretch[]): string {
  return stretches
    .map(({ text }) => text)
    .join("")
    .replaceAll("\n", LINE_BREAK);
}

function runsOf<T>(stretches: readonly Stretch[], traitOf: (marks: Marks) => T): [T, Stretch[]][] {
  const runs: [T, Stretch[]][] = [];
  for (const stretch of stretches) {
    const [trait, last] = [traitOf(stretch.marks), runs.at(-1)];
    if (last && last[0] === trait) last[1].push(stretch);
    else runs.push([trait, [stretch]]);
  }
  return runs;
}
