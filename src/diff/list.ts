// A diff as a flat list, for Markdown and JSON. docs/diffs.md documents the fields, which are a released interface.
import { plainText } from "../flow/changes.ts";
import type { Cell } from "../flow/outline.ts";
import type { AlignedRun } from "../sheet/runs.ts";
import type { BlockDiff, FileDiff, GridDiff, Kind, PropertyChange, SectionDiff, Word } from "./changes.ts";
import { isOneSided, isOnlyReformatted, isSectionChanged, startsIn } from "./count.ts";
import { kindOfAspect, kindOfBlock } from "./narrow.ts";
import { addressOf, cellEdits, cellText, linesEvent, sectionEvents, sectionLabel } from "./wording.ts";

export interface Change {
  readonly kind: Kind;
  readonly action: "added" | "removed" | "changed" | "moved";
  /** Such as "Sheet: Budget" or "Slide 3: Plans". "" for a document's body. */
  readonly section: string;
  readonly heading?: string | undefined;
  /** A cell's address, or other cells, rows or columns. */
  readonly place?: string | undefined;
  readonly header?: string | undefined;
  readonly label?: string | undefined;
  readonly property?: string | undefined;
  readonly before?: string | undefined;
  readonly after?: string | undefined;
  readonly properties?: readonly PropertyChange[] | undefined;
  readonly words?: readonly Word[] | undefined;
  /** What the other fields do not say. */
  readonly summary?: string | undefined;
}

type Entry = Omit<Change, "section">;

export function listChanges({ sections }: FileDiff): Change[] {
  return sections.filter(isSectionChanged).flatMap((section) => {
    const entries: Entry[] = [
      ...sectionEvents(section).map(
        (summary): Entry => ({ kind: "content", action: actionOf(section), summary }),
      ),
      ...(section.grid ? gridEntries(section.grid) : []),
      ...blockEntries(section),
      ...section.remarks.map(
        ({ kind, text, place, properties }): Entry => ({
          kind,
          action: "changed",
          place,
          properties,
          summary: text,
        }),
      ),
    ];
    return entries.map((entry) => ({ section: sectionLabel(section), ...entry }));
  });
}

function actionOf({ before, after }: Pick<SectionDiff | AlignedRun, "before" | "after">): Change["action"] {
  if (before === undefined) return "added";
  return after === undefined ? "removed" : "changed";
}

function blockEntries({ blocks, after }: SectionDiff): Entry[] {
  let heading: string | undefined;
  return blocks.flatMap((change) => {
    if (change.after?.kind === "heading" && after?.kind !== "slide") heading = plainText(change.after);
    // A moved block is listed where it went.
    return change.status === "same" || (change.status === "removed" && change.move)
      ? []
      : { ...blockEntry(change), heading };
  });
}

function blockEntry(change: Exclude<BlockDiff, { status: "same" }>): Entry {
  const kind = kindOfBlock(change);
  if (change.status === "removed") return { kind, action: "removed", before: plainText(change.before) };
  const after = plainText(change.after);
  if (change.status === "added") {
    if (!change.move) return { kind, action: "added", after };
    const before = change.origin ? plainText(change.origin) : after;
    return { kind, action: "moved", before, after, words: change.words, summary: change.formatting };
  }
  const summary = [change.event, change.formatting].filter(Boolean).join("; ") || undefined;
  return {
    kind,
    action: "changed",
    before: plainText(change.before),
    after,
    words: isOnlyReformatted(change) ? undefined : change.words,
    summary,
  };
}

function gridEntries({ columns, rows, moves }: GridDiff): Entry[] {
  const wholeLine = (
    axis: "row" | "column",
    aligned: AlignedRun,
    cells: readonly (Cell | undefined)[],
  ): Entry => ({
    kind: "content",
    action: actionOf(aligned),
    [aligned.after === undefined ? "before" : "after"]: cells
      .flatMap((cell) => (cell && cellText(cell)) || [])
      .join(" | "),
    summary: linesEvent(axis, aligned),
  });
  const inColumns = (aligned: AlignedRun): (Cell | undefined)[] => {
    const side = aligned.after === undefined ? "before" : "after";
    const holds = (part: AlignedRun): boolean => isOneSided(part) && startsIn(aligned, part);
    return rows.flatMap(({ changes }) =>
      changes.filter((change) => holds(change.columns)).map((change) => change[side]),
    );
  };
  const hasBoth = rows.some((row) => !isOneSided(row));
  return [
    ...moves.map((summary): Entry => ({ kind: "content", action: "moved", summary })),
    ...(hasBoth
      ? columns.filter(isOneSided).map((aligned) => wholeLine("column", aligned, inColumns(aligned)))
      : []),
    ...rows.flatMap((row) => {
      if (isOneSided(row)) return wholeLine("row", row, row.after ? row.afterCells : row.beforeCells);
      return row.changes
        .filter((change) => !isOneSided(change.columns))
        .flatMap((change) =>
          cellEdits(change).map(({ aspect, before, after, remark }): Entry => {
            const { header, label } = change;
            return {
              kind: kindOfAspect(aspect),
              action: "changed",
              place: addressOf(row, change),
              header,
              label,
              property: aspect,
              before,
              after,
              summary: remark,
            };
          }),
        );
    }),
  ];
}
