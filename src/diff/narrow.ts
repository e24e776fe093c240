// Takes out of a diff what the reader did not ask for. Derived changes leave a line each, and ignored ones a count.
import { plural } from "../support/text.ts";
import type { BlockDiff, CellChange, FileDiff, GridDiff, Kind, Remark, SectionDiff } from "./changes.ts";
import { isOneSided, isOnlyReformatted } from "./count.ts";

export interface Narrowing {
  readonly ignore?: ReadonlySet<Kind> | undefined;
  /** Whether to list derived changes one by one. */
  readonly all?: boolean | undefined;
}

const ASPECT_KINDS = {
  value: "content",
  formula: "content",
  result: "results",
  note: "comments",
  format: "formatting",
} as const;

export function kindOfBlock(change: BlockDiff): Kind {
  const block = change.after ?? change.before;
  if (block.derived && (change.before ?? block).derived) return "results";
  if (block.isComment) return "comments";
  if (block.kind === "part") return "layout";
  if (block.isOpaque || !isOnlyReformatted(change)) return "content";
  if (block.image && !change.before?.image?.equals(block.image)) return "content";
  return block.kind === "shape" || block.kind === "image" ? "layout" : "formatting";
}

export function kindOfAspect(aspect: CellChange["aspects"][number]): Kind {
  return ASPECT_KINDS[aspect];
}

export function narrowed(file: FileDiff, { ignore = new Set(), all = false }: Narrowing): FileDiff {
  const leftOut: Partial<Record<Kind, number>> = {};
  const isLeftOut = (kind: Kind): boolean => {
    if (ignore.has(kind)) leftOut[kind] = (leftOut[kind] ?? 0) + 1;
    return ignore.has(kind);
  };
  const sections = file.sections.map((section): SectionDiff => {
    const folded = new Map<string, number>();
    const keeps = (kind: Kind, derivedAs: string): boolean => {
      if (isLeftOut(kind)) return false;
      if (kind !== "results" || all) return true;
      folded.set(derivedAs, (folded.get(derivedAs) ?? 0) + 1);
      return false;
    };
    // All of a section that was added or deleted is news.
    if (!section.before || !section.after) return section;
    const blocks = section.blocks.flatMap((block) => narrowedBlock(block, keeps));
    const grid = section.grid && narrowedGrid(section.grid, keeps, ignore);
    const remarks = section.remarks.filter(({ kind }) => !isLeftOut(kind));
    return { ...section, blocks, grid, remarks: [...remarks, ...Array.from(folded, foldedRemark)] };
  });
  return { ...file, sections, leftOut };
}

type Keeps = (kind: Kind, derivedAs: string) => boolean;

function narrowedBlock(change: BlockDiff, keeps: Keeps): BlockDiff[] {
  if (change.status === "same") return [change];
  const { before, after } = change;
  if (!keeps(kindOfBlock(change), after?.derived ?? before?.derived ?? ""))
    return after ? [{ status: "same", before: after, after }] : [];
  const hasBoth =
    change.status !== "removed" &&
    change.formatting &&
    kindOfBlock(change) === "content" &&
    !isOnlyReformatted(change);
  return [hasBoth && !keeps("formatting", "") ? { ...change, formatting: undefined } : change];
}

function narrowedGrid(grid: GridDiff, keeps: Keeps, ignore: ReadonlySet<Kind>): GridDiff {
  const narrowedCell = (change: CellChange): CellChange[] => {
    if (isOneSided(change.columns)) return [change];
    const derivedAs = change.after?.text ? "% recalculated" : "% not yet calculated";
    // The sheet's remarks list its formats, and are counted in their place.
    const aspects = change.aspects.filter((aspect) =>
      aspect === "format" ? !ignore.has("formatting") : keeps(kindOfAspect(aspect), derivedAs),
    );
    return aspects.length ? [{ ...change, aspects }] : [];
  };
  return {
    ...grid,
    rows: grid.rows.map((row) =>
      row.changes.length ? { ...row, changes: row.changes.flatMap(narrowedCell) } : row,
    ),
  };
}

function foldedRemark([phrase, count]: [string, number]): Remark {
  return { kind: "results", text: phrase.replace("%", plural(count, "result")), count };
}

/** Such as "left out: 3 changes of formatting, 1 of layout". Undefined if nothing was. */
export function describeLeftOut({ leftOut = {} }: FileDiff): string | undefined {
  const counts = Object.entries(leftOut).map(
    ([kind, count], index) => `${index ? count : plural(count, "change")} of ${kind}`,
  );
  return counts.length ? `left out: ${counts.join(", ")}` : undefined;
}
