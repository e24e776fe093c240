import { plural, printable } from "../support/text.ts";
import type { Counts } from "./count.ts";
import type { Palette } from "./palette.ts";

const WIDEST_BAR = 40;

export interface FileCounts extends Counts {
  readonly label: string;
}

/** A line for each file and one for the totals, laid out as by git's --stat. */
export function statText(files: readonly FileCounts[], palette: Palette): string {
  if (files.length === 0) return "";
  const largest = (measure: (file: FileCounts) => number): number =>
    files.reduce((most, file) => Math.max(most, measure(file)), 0);
  const labelWidth = largest(({ label }) => printable(label).length);
  const mostChanges = largest(({ added, removed }) => added + removed);
  const bar = (tone: "added" | "removed", sign: string, count: number): string =>
    count ? palette.paint(tone, sign.repeat(Math.ceil(count * Math.min(1, WIDEST_BAR / mostChanges)))) : "";

  const lines = files.map(({ label, added, removed }) => {
    const count = String(added + removed).padStart(String(mostChanges).length);
    return ` ${printable(label).padEnd(labelWidth)} | ${count} ${bar("added", "+", added)}${bar("removed", "-", removed)}`.trimEnd();
  });
  const total = (key: keyof Counts, noun: string, sign: string): string[] => {
    const count = files.reduce((sum, file) => sum + file[key], 0);
    return count ? [`${plural(count, noun)}(${sign})`] : [];
  };
  const summary = [
    ` ${plural(files.length, "file")} changed`,
    ...total("added", "insertion", "+"),
    ...total("removed", "deletion", "-"),
  ];
  return `${lines.join("\n")}\n${summary.join(", ")}\n`;
}
