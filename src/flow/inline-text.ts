export const LINE_BREAK = " ↵ ";

/** The formatting that the text view spells out. */
export interface Marks {
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly link?: string;
  readonly role?: "inserted" | "deleted";
  /** Set on a result that the application works out, as the words for its change. */
  readonly derived?: string;
}

export interface TextRun {
  readonly text: string;
  readonly marks: Marks;
}

const ROLE_SIGNS = { inserted: ["{++", "++}"], deleted: ["{--", "--}"], field: ["«", "»"] } as const;
const TWO_WORD_CHARACTERS = /^[\p{L}\p{N}]{2}$/u;

export function withRole(role: keyof typeof ROLE_SIGNS, text: string): string {
  return ROLE_SIGNS[role].join(text);
}

/** Writes a paragraph as Markdown. Emphasis that would split a word is left to the digest, so a search finds the word. */
export function inlineText(runs: readonly TextRun[]): string {
  if (runs.every(({ marks }) => !(marks.bold || marks.italic || marks.link || marks.role)))
    return plainText(runs);
  const byRole = groupsOf(runs, ({ role }) => role);
  return byRole
    .map(([role, group]) => (role ? withRole(role, linkedText(group)) : linkedText(group)))
    .join("");
}

function linkedText(runs: readonly TextRun[]): string {
  const byLink = groupsOf(runs, ({ link }) => link);
  return byLink
    .map(([link, group]) => (link ? `[${emphasisedText(group)}](${link})` : emphasisedText(group)))
    .join("");
}

function emphasisedText(runs: readonly TextRun[]): string {
  const groups = groupsOf(runs, ({ bold, italic }) => (bold ? "**" : "") + (italic ? "*" : ""));
  const texts = groups.map(([, group]) => plainText(group));
  const splitsWord = (index: number): boolean =>
    index > 0 &&
    index < texts.length &&
    TWO_WORD_CHARACTERS.test(`${texts[index - 1]?.at(-1)}${texts[index]?.[0]}`);
  return groups
    .map(([stars], index) => {
      const text = texts[index] ?? "";
      const core = text.trim();
      if (!stars || !core || splitsWord(index) || splitsWord(index + 1)) return text;
      return text.replace(core, () => stars + core + stars);
    })
    .join("");
}

function plainText(runs: readonly TextRun[]): string {
  return runs
    .map(({ text }) => text)
    .join("")
    .replaceAll("\n", LINE_BREAK);
}

function groupsOf<T>(runs: readonly TextRun[], kindOf: (marks: Marks) => T): [T, TextRun[]][] {
  const groups: [T, TextRun[]][] = [];
  for (const run of runs) {
    const [value, last] = [kindOf(run.marks), groups.at(-1)];
    if (last && last[0] === value) last[1].push(run);
    else groups.push([value, [run]]);
  }
  return groups;
}
