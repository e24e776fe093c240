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
  const byRole = groupsOf(stretches, ({ role }) => role);
  return byRole.map(([role, run]) => (role ? withRole(role, linkedText(run)) : linkedText(run))).join("");
}

function linkedText(stretches: readonly Stretch[]): string {
  const byLink = groupsOf(stretches, ({ link }) => link);
  return byLink
    .map(([link, run]) => (link ? `[${emphasisedText(run)}](${link})` : emphasisedText(run)))
    .join("");
}

function emphasisedText(stretches: readonly Stretch[]): string {
  const runs = groupsOf(stretches, ({ bold, italic }) => (bold ? "**" : "") + (italic ? "*" : ""));
  const texts = groups.map(([, run]) => plainText(run));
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

function groupsOf<T>(stretches: readonly Stretch[], valueOf: (marks: Marks) => T): [T, Stretch[]][] {
  const groups: [T, Stretch[]][] = [];
  for (const stretch of stretches) {
    const [value, last] = [valueOf(stretch.marks), groups.at(-1)];
    if (last && last[0] === value) last[1].push(stretch);
    else groups.push([value, [stretch]]);
  }
  return groups;
}
