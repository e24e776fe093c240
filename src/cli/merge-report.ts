import type { Conflict } from "../align/conflicts.ts";
import type { Verdict } from "../merge/verdict.ts";
import { plural, quoteArgument } from "../support/text.ts";

const MOST_CONFLICTS = 50;
const LONGEST_VALUE = 160;
/** How much of two long values' common start is kept before their first difference. */
const LEAD_IN = 40;

/** How a format shows a conflict, by its type. */
const MARKS: readonly (readonly [type: RegExp, advice: string])[] = [
  [/^(do[ct][xm]|o[dt]t)$/, "is a tracked change: accept it for theirs, or reject it for ours"],
  [/^(xl\w+|o[dt]s)$/, "is a note on the cell, which holds ours: set the cell and delete the note"],
  [/^(p\w+|o[dt]p)$/, "is a pair of labelled slides: keep one and delete its label"],
];

export interface MergeContext {
  readonly name: string;
  /** The usual extension of the document's format. */
  readonly type: string;
  /** The system in which the merge is to be finished. */
  readonly host?: "git" | "hg";
}

/** What conflicted and how to finish. The first line is a heading for the rest. */
export function conflictReport({ conflicts, refusal }: Verdict, context: MergeContext): string[] {
  if (refusal !== undefined) return refusalReport(refusal, context);
  const unlisted = conflicts.length - MOST_CONFLICTS;
  return [
    `${context.name}: ${plural(conflicts.length, "conflict")}; all other edits are merged`,
    ...conflicts.slice(0, MOST_CONFLICTS).flatMap(describeConflict),
    ...(unlisted > 0 ? [`  and ${describeUnlisted(conflicts.slice(MOST_CONFLICTS))}`] : []),
    ...howToFinish(conflicts, context),
  ];
}

function refusalReport(reason: string, { name, host }: MergeContext): string[] {
  const file = quoteArgument(name);
  const heading = `${name}: conflict in the whole document (${reason})`;
  if (host !== "git")
    return [heading, "The result is ours, with none of their edits. Carry those over by hand."];
  return [
    heading,
    "The file is ours, with none of their edits. Carry those over by hand, or take one version whole:",
    `  git checkout --theirs -- ${file}   (or --ours)`,
    `Then run: git add -- ${file}`,
  ];
}

function describeConflict({ number, place, ours, theirs, isMarked, outcome }: Conflict): string[] {
  let common = 0;
  while (common < ours.length && ours[common] === theirs[common]) common++;
  const start = Math.max(ours.length, theirs.length) > LONGEST_VALUE ? Math.max(common - LEAD_IN, 0) : 0;
  const state = isMarked ? ["marked in the document", outcome] : ["not marked", outcome ?? "ours is kept"];
  return [
    `  ${number}. ${excerpt(place, 0)} (${state.filter(Boolean).join("; ")})`,
    `    ours:   ${excerpt(ours, start)}`,
    `    theirs: ${excerpt(theirs, start)}`,
  ];
}

function excerpt(text: string, start: number): string {
  const end = start + LONGEST_VALUE;
  return `${start ? "…" : ""}${text.slice(start, end)}${end < text.length ? "…" : ""}`;
}

function describeUnlisted(conflicts: readonly Conflict[]): string {
  const unmarked = conflicts.filter(({ isMarked }) => !isMarked).length;
  return `${plural(conflicts.length, "more conflict")}${unmarked ? `, ${unmarked} of them not marked` : ""}`;
}

function howToFinish(conflicts: readonly Conflict[], { name, type, host }: MergeContext): string[] {
  const lines: string[] = [];
  const mark = MARKS.find(([pattern]) => pattern.test(type))?.[1];
  if (mark && conflicts.some(({ isMarked }) => isMarked)) lines.push(`Each marked conflict ${mark}.`);
  if (conflicts.some(({ isMarked }) => !isMarked))
    lines.push("Where a conflict is not marked, make their edit by hand if you want it.");
  // The extension says how to let one side win in Mercurial.
  if (host === "hg") return lines;
  if (!host)
    return [
      ...lines,
      "To let one side win every conflict, merge the same three versions with --ours or --theirs.",
    ];
  const file = quoteArgument(name);
  return [
    ...lines,
    `To choose a side for each conflict here: zipdoc resolve -- ${file}`,
    `To let one side win every conflict instead: zipdoc merge --theirs -- ${file}   (or --ours)`,
    `Then run: git add -- ${file}`,
  ];
}
