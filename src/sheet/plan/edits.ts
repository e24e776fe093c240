// What one side did to cells, to tell whether the other side's deletion of their row or column would lose an edit.
import { cached } from "../../support/collections.ts";
import type { Address } from "../address.ts";
import { type AnyCell, AXES, type Axis, type CellRow, cellAt, hasContent, isFilled } from "../cells.ts";
import type { SheetChange } from "../identity/compare-sheets.ts";
import { LineMap } from "../identity/line-map.ts";
import type { Aspect } from "../model.ts";
import { withoutReferences } from "../references.ts";
import { type AlignedRun, byStart, endOf, isPaired, type Run, segmentsOf, within } from "../runs.ts";
import { isCopy } from "./formulas.ts";

/** Cells that a side changed, or filled in a line that it inserted. */
export interface CellEdit extends Readonly<Record<Axis, AlignedRun>> {
  readonly before: AnyCell | undefined;
  readonly after: AnyCell | undefined;
  readonly aspects: readonly Aspect[];
}

/** Tells whether a formula has only followed the lines that moved. */
export type ShiftTest = (before: string | undefined, after: string | undefined) => boolean;

interface Lines {
  readonly rows: readonly CellRow[];
  readonly columns: readonly Run[];
}

/** The edits of cells between two versions of a sheet. */
export class SheetEdits {
  readonly #maps: Record<Axis, LineMap>;
  readonly #kept: Record<Axis, (Run & { after: number })[]>;
  readonly #isMostlyFilled = new Map<number, boolean>();

  constructor(
    private readonly before: Lines,
    private readonly after: Lines,
    private readonly change: SheetChange,
    private readonly isMereShift: ShiftTest,
  ) {
    const keptOf = (axis: Axis): (Run & { after: number })[] =>
      change[axis].alignment
        .filter(isPaired)
        .map(({ before: start = 0, after: target = 0, count }) => ({ start, count, after: target }))
        .sort(byStart);
    this.#maps = { rows: new LineMap(change.rows.alignment), columns: new LineMap(change.columns.alignment) };
    this.#kept = { rows: keptOf("rows"), columns: keptOf("columns") };
  }

  get isEmpty(): boolean {
    const { change, before, after } = this;
    const isUntouched = (axis: Axis): boolean =>
      change[axis].alignment.length === 1 &&
      segmentsOf<Run & { settings?: string }>(change[axis].alignment, before[axis], after[axis]).every(
        (line) => (line.before?.settings ?? "") === (line.after?.settings ?? ""),
      );
    return (
      change.blocks.length === 0 &&
      AXES.every(isUntouched) &&
      this.#editsIn(change.rows.alignment, change.columns.alignment).length === 0
    );
  }

  /** The edits that were meant for these lines of the old version, and would be lost with them. */
  aimedAt(axis: Axis, lines: Run): CellEdit[] {
    return this.#editsOf(axis, lines).filter((edit) =>
      edit.aspects.some((aspect) => !this.#isInPassing(edit, aspect, axis, lines)),
    );
  }

  /** Whether an edit would be wrong on another record. A value in a new column may go with its row, but not to another. */
  dependsOnRecords(rows: Run, areCleared: boolean): boolean {
    const isTyped = ({ aspects, after }: CellEdit): boolean =>
      aspects.includes("content") && isFilled(after) && !after?.formula;
    return (
      (!areCleared && this.#editsOf("rows", rows).some(isTyped)) || this.aimedAt("rows", rows).length > 0
    );
  }

  #editsOf(axis: Axis, lines: Run): CellEdit[] {
    const alignment = within(this.#kept[axis], lines).map((kept) => {
      const start = Math.max(kept.start, lines.start);
      return {
        before: start,
        after: kept.after + start - kept.start,
        count: Math.min(endOf(kept), endOf(lines)) - start,
      };
    });
    const [rows, columns] =
      axis === "rows" ? [alignment, this.change.columns.alignment] : [this.change.rows.alignment, alignment];
    return this.#editsIn(rows, columns);
  }

  #editsIn(rows: readonly AlignedRun[], columns: readonly AlignedRun[]): CellEdit[] {
    const present = (alignment: readonly AlignedRun[]): AlignedRun[] =>
      alignment.filter(({ after }) => after !== undefined);
    const presentColumns = present(columns);
    return segmentsOf(present(rows), this.before.rows, this.after.rows).flatMap((row) =>
      segmentsOf(presentColumns, row.before?.cells ?? [], row.after?.cells ?? []).flatMap(
        ({ aligned, before, after }) => {
          // An inserted line takes its formats from its neighbours, which is nobody's edit.
          const isInserted = aligned.before === undefined || row.aligned.before === undefined;
          const aspects = this.#aspectsOf(before, after).filter(
            (aspect) => !isInserted || aspect !== "style",
          );
          return aspects.length ? { rows: row.aligned, columns: aligned, before, after, aspects } : [];
        },
      ),
    );
  }

  #aspectsOf(before: AnyCell | undefined, after: AnyCell | undefined): Aspect[] {
    return (["content", "style", "note"] as const).filter(
      (aspect) =>
        (before?.[aspect] ?? "") !== (after?.[aspect] ?? "") ||
        (aspect === "content" && !this.isMereShift(before?.formula, after?.formula)),
    );
  }

  /** Whether the edit only reached these lines as part of one to a whole column or row. */
  #isInPassing(edit: CellEdit, aspect: Aspect, axis: Axis, lines: Run): boolean {
    const { before, after, columns } = edit;
    if (aspect === "note") return !after?.note;
    if (aspect === "style") return this.#reachesNeighbour(edit, aspect, axis, lines);
    if (!isFilled(after)) return true;
    if (!after?.formula) return axis === "rows" && !isFilled(before) && this.#isNewAndMostlyFilled(columns);
    return this.#keepsPattern(edit, axis) || this.#reachesNeighbour(edit, aspect, axis, lines);
  }

  /** Whether a formula was only put right after rows moved, as that of a running total has to be. */
  #keepsPattern({ before, after, rows, columns }: CellEdit, axis: Axis): boolean {
    const placeIn = (version: "before" | "after"): Address => ({
      row: rows[version] ?? 0,
      column: columns[version] ?? 0,
    });
    if (isCopy(before?.formula, placeIn("before"), after?.formula, placeIn("after"))) return true;
    // The first formula of a running total stays at the top, whichever record a sort brings there.
    const [own, written, inPlace] = [before, after, cellAt(this.before.rows, rows.after, columns.before)].map(
      (cell) => withoutReferences(cell?.formula ?? ""),
    );
    return axis === "rows" && own !== "" && own !== written && written === inPlace;
  }

  /** Whether the line before or after these got the same edit. */
  #reachesNeighbour(edit: CellEdit, aspect: Aspect, axis: Axis, lines: Run): boolean {
    const { after } = edit;
    return [lines.start - 1, endOf(lines)].some((line) => {
      const neighbour = { ...edit, [axis]: { before: line, after: this.#maps[axis].position(line) } };
      if (neighbour[axis].after === undefined) return false;
      const old = cellAt(this.before.rows, neighbour.rows.before, neighbour.columns.before);
      const cell = cellAt(this.after.rows, neighbour.rows.after, neighbour.columns.after);
      const isAlike =
        aspect === "style" ||
        withoutReferences(cell?.formula ?? "") === withoutReferences(after?.formula ?? "");
      return isAlike && this.#aspectsOf(old, cell).includes(aspect);
    });
  }

  #isNewAndMostlyFilled({ before, after = 0 }: AlignedRun): boolean {
    const filledIn = ({ rows }: Lines, column: number | undefined): number =>
      rows.filter(({ start }) => isFilled(cellAt(rows, start, column))).length;
    return cached(
      this.#isMostlyFilled,
      after,
      () =>
        filledIn(this.before, before) === 0 &&
        filledIn(this.after, after) * 2 > this.after.rows.filter(hasContent).length,
    );
  }
}
