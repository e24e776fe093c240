import { CHANGED, type Conflicts, DELETED } from "../../align/conflicts.ts";
import {
  mapSides,
  mapThree,
  SIDES,
  type Side,
  type Sides,
  type Three,
  type Version,
  winnerOf,
} from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import { type AnyGrid, type Axis, type CellRow, cellAt } from "../cells.ts";
import { describeMoves, moveOf, NO_GRID } from "../changes.ts";
import {
  changedProperties,
  describeContent,
  describeProperties,
  formatOf,
  spellArea,
  spellLines,
} from "../describe.ts";
import { type BlockMove, withBlocksMoved } from "../identity/blocks.ts";
import { compareSheets, type SheetChange } from "../identity/compare-sheets.ts";
import { LineMap } from "../identity/line-map.ts";
import { LineMaker } from "../identity/lines.ts";
import { compareBy } from "../identity/sorts.ts";
import type {
  Grid,
  GridLine,
  MergedRun,
  PlannedCell,
  PlannedLine,
  SheetPlan,
  SheetVersions,
} from "../model.ts";
import { RowPatterns } from "../row-patterns.ts";
import { overlapping, type Run, united } from "../runs.ts";
import { relinkAdjacentRows } from "./adjacent-rows.ts";
import { raiseConflictsBesideSorts } from "./beside-sorts.ts";
import { type ReferenceCheck, raiseBrokenFormulas } from "./broken-references.ts";
import { type CellEdit, SheetEdits } from "./edits.ts";
import { blocksToFollow } from "./followed-blocks.ts";
import type { FormulaMerge } from "./formulas.ts";
import { type AxisMerge, layOut } from "./layout.ts";
import { alignmentOf, cutAtRuns } from "./merged-runs.ts";
import { MergedSheet } from "./merged-sheet.ts";
import { extendToNewColumns } from "./new-columns.ts";
import { extendToNewRows } from "./new-rows.ts";
import { areInPlace, planCells } from "./plan-cells.ts";
import { keyedColumns, keyedRows, withAppendedRecords } from "./records.ts";
import { withReplacedRowsApart } from "./replaced-rows.ts";
import type { SheetContext } from "./sheet-context.ts";
import { isSameFormula, type SheetMove, type WorkbookShift } from "./translation.ts";

const NO_BLOCKS: Three<BlockMove[]> = { base: [], ours: [], theirs: [] };
const MOST_EDITS_TOLD = 8;

/** Plans one sheet in stages, as each stage needs the one before it done for all sheets. */
export class SheetPlanner<C, L> {
  readonly name: string | undefined;
  readonly names: Three<string | undefined>;
  readonly grids: Three<Grid<C, L>>;
  readonly changes: Sides<SheetChange>;
  merged: MergedSheet<C>;
  readonly #blocks: Three<readonly BlockMove[]>;
  readonly #edits = new Map<Side, SheetEdits>();

  constructor(
    { grids, name }: SheetVersions<C, L>,
    private readonly conflicts: Conflicts,
  ) {
    const versions = { base: grids.base, ours: grids.ours, theirs: grids.theirs };
    this.name = name;
    this.names = mapThree(versions, (grid) => grid?.name);
    this.grids = mapThree(versions, (grid): Grid<C, L> => grid ?? NO_GRID);
    const maker = new LineMaker();
    const compare = (findsBlocks: boolean): Sides<SheetChange> =>
      mapSides((side) =>
        compareSheets(grids[side] ? this.grids.base : NO_GRID, this.grids[side], { maker, findsBlocks }),
      );
    const changes = compare(Boolean(grids.ours && grids.theirs));
    const rows = mapThree(this.grids, (grid) => grid.rows);
    // Where a block cannot be moved in the other versions too, its cells count as cleared and typed anew.
    const blocks = blocksToFollow(rows, changes);
    this.changes = withReplacedRowsApart(blocks ? changes : compare(false));
    this.#blocks = blocks ?? NO_BLOCKS;
    const moved = mapThree(rows, (own, version) => withBlocksMoved(own, this.#blocks[version]));
    this.merged = new MergedSheet({ rows: [], columns: [] }, moved);
  }

  moveToSide(side: Side): SheetMove {
    return moveOf(this.changes[side], this.names.base, this.names[side]);
  }

  moveToResult(version: Version): SheetMove {
    const rows = alignmentOf(this.merged.layout.rows, version);
    const columns = alignmentOf(this.merged.layout.columns, version);
    return { from: this.names[version], to: this.name, rows, columns, blocks: this.#blocks[version] };
  }

  editsOf(side: Side, shift: WorkbookShift): SheetEdits {
    const isMereShift = (before: string | undefined, after: string | undefined): boolean =>
      isSameFormula(before && shift.formula(before, this.names.base), after);
    const { base } = this.grids;
    return cached(this.#edits, side, () => {
      const before = { columns: base.columns, rows: withBlocksMoved(base.rows, this.changes[side].blocks) };
      return new SheetEdits(before, this.grids[side], this.changes[side], isMereShift);
    });
  }

  layOut(baseToSide: Sides<WorkbookShift>): void {
    const { rows: cells } = this.merged;
    const keeper = SIDES.find((side) => this.names[side] !== undefined) ?? "ours";
    if (SIDES.some((side) => this.names[side] === undefined)) {
      const rows = layoutOfOneSide(this.changes[keeper], "rows", keeper);
      const columns = layoutOfOneSide(this.changes[keeper], "columns", keeper);
      this.merged = new MergedSheet({ rows, columns }, cells);
      return;
    }
    const columns = layOut({
      ...this.#axisMerge("columns", baseToSide),
      keysOf: (side, lines) => keyedColumns(cells[side], lines),
      compare: () => undefined,
    });
    const toResult = mapSides((side) => new LineMap(alignmentOf(columns, side)));
    const rows = layOut({
      ...this.#axisMerge("rows", baseToSide),
      keysOf: (side, lines) => keyedRows(cells[side], lines, side, columns),
      compare(sort, sorter, ...both) {
        const column = toResult[sorter].position(sort.column) ?? 0;
        const inColumns = new MergedSheet({ rows: [], columns }, cells);
        const [one, other] = both.map(([side, row]) =>
          cellAt(cells[side], row, inColumns.positionIn(side, "columns", column)),
        );
        return one?.content ? compareBy(sort, one, other) : undefined;
      },
    });
    this.merged = new MergedSheet({ columns, rows: withAppendedRecords(rows, cells, columns) }, cells);
  }

  plan(formulas: FormulaMerge, check: ReferenceCheck): SheetPlan<C, L> {
    const { name = "", names, grids, merged, changes, conflicts } = this;
    const editsOf = (side: Side): SheetEdits => this.editsOf(side, formulas.baseToSide[side]);
    const hasBlocks = Object.values(this.#blocks).some((blocks) => blocks.length > 0);
    const sheet: SheetContext<C> = {
      name,
      names,
      grids,
      merged,
      changes,
      formulas,
      conflicts,
      editsOf,
      keepsColumns: areInPlace(merged.layout.columns) && !hasBlocks,
      patterns: new RowPatterns(),
    };
    const rows = listed(merged.layout.rows, merged.rows).map((run) => ({
      start: run.start,
      count: run.count,
      at: run.at,
      cells: planCells(run, run.runs, sheet) as readonly PlannedCell<C>[],
      isRevised: run.runs.ours !== overlapping<CellRow>(grids.ours.rows, run.at.ours),
    }));
    raiseConflictsBesideSorts(rows, sheet);
    extendToNewRows(rows, sheet);
    extendToNewColumns(rows, sheet);
    raiseBrokenFormulas(rows, relinkAdjacentRows(rows, sheet), check, sheet);

    const keepsOurColumns = merged.layout.columns.every(({ start, at }) => at.ours === start);
    const columns = listed(
      merged.layout.columns,
      mapThree(grids, (grid) => grid.columns),
    );
    return {
      rows: rows.map(({ start, count, at, cells, isRevised }) => {
        const { lines, settingsFrom } = this.#planLine("rows", { start, count, at });
        const isUntouched = keepsOurColumns && !isRevised && at.ours !== undefined && settingsFrom === "ours";
        const isOurs = isUntouched && cells.every(isOurCell);
        return { start, count, at, lines, settingsFrom, cells, isOurs };
      }),
      columns: columns.map(({ start, count, at }) => this.#planLine("columns", { start, count, at })),
    };
  }

  #planLine(axis: Axis, run: MergedRun): PlannedLine<L> {
    const { start, count, at } = run;
    const lines = mapThree(this.grids, (grid, version) => overlapping<GridLine<L>>(grid[axis], at[version]));
    const onlyHolder = at.ours && at.theirs ? undefined : SIDES.find((side) => at[side]);
    const winner = onlyHolder ?? winnerOf(mapThree(lines, (line) => line?.settings ?? ""));
    if (winner) return { start, count, at, lines, settingsFrom: winner };
    const settings = mapThree(
      lines,
      (line, version) => (line && this.grids[version].settingsOf?.(line)) ?? {},
    );
    const differing = changedProperties(settings.ours, settings.theirs);
    const values = mapSides((side) => describeProperties(settings[side], differing) || CHANGED);
    const place = `the size or format of ${this.name}!${spellLines(axis, run)}`;
    const chosen = this.conflicts.raise({
      place,
      ...values,
      isMarked: false,
      key: JSON.stringify([this.names, axis, at]),
    });
    return { start, count, at, lines, settingsFrom: chosen ?? "ours" };
  }

  #axisMerge(axis: Axis, baseToSide: Sides<WorkbookShift>): Omit<AxisMerge, "keysOf" | "compare"> {
    const editsIn = (side: Side, lines: Run): CellEdit[] =>
      this.editsOf(side, baseToSide[side]).aimedAt(axis, lines);
    const sorts = mapSides((side) => (axis === "rows" ? this.changes[side].sorts : []));
    return {
      changes: mapSides((side) => this.changes[side][axis]),
      sorts,
      editedBy: (side, lines) =>
        united(
          editsIn(side, lines).map(({ [axis]: aligned }) => ({
            start: aligned.before ?? 0,
            count: aligned.count,
          })),
        ),
      raiseDeletionConflict: (lines, keeper) => {
        const edits = editsIn(keeper, { start: lines.at.base ?? 0, count: lines.count });
        const values = mapSides((side) =>
          side === keeper ? describeEdits(edits, this.grids.base, this.grids[side]) : DELETED,
        );
        const outcome = lines.count > 1 ? `the ${axis} stay` : `the ${axis.slice(0, -1)} stays`;
        const key = JSON.stringify([this.names, axis, lines.at.base]);
        return this.conflicts.raise({
          place: `${this.name}!${spellLines(axis, lines)}`,
          ...values,
          isMarked: false,
          outcome,
          key,
        });
      },
      decideOrder: () => {
        const { ours, theirs } = mapSides((side) =>
          describeMoves(this.changes[side], [axis]).slice(0, MOST_EDITS_TOLD).join("; "),
        );
        return this.conflicts.decide(`the order of the ${axis} in ${this.name}`, ours, theirs);
      },
    };
  }
}

/** The layout, cut at the ends of the lines, as far as any version lists one. */
function listed<T extends Run>(
  layout: readonly MergedRun[],
  lists: Three<readonly T[]>,
): (MergedRun & { runs: Three<T | undefined> })[] {
  const cut = cutAtRuns(layout, lists);
  return cut.slice(0, cut.findLastIndex(({ runs }) => runs.base || runs.ours || runs.theirs) + 1);
}

function describeEdits(edits: readonly CellEdit[], base: AnyGrid, grid: AnyGrid): string {
  const told = edits.slice(0, MOST_EDITS_TOLD).map(({ rows, columns, before, after, aspects }) => {
    const format = formatOf(grid, after);
    const values = aspects.map((aspect) => {
      if (aspect === "content") return describeContent(grid, after);
      if (aspect === "note") return `note${after && grid.noteOf ? `: ${grid.noteOf(after)}` : " changed"}`;
      return (
        describeProperties(format, changedProperties(formatOf(base, before), format)) || "format changed"
      );
    });
    const area = spellArea({ ...rows, start: rows.after ?? 0 }, { ...columns, start: columns.after ?? 0 });
    return `${area}: ${values.join(", ")}`;
  });
  return told.join("; ") + (edits.length > told.length ? `; and ${edits.length - told.length} more` : "");
}

function layoutOfOneSide(change: SheetChange, axis: Axis, side: Side): MergedRun[] {
  return change[axis].alignment.flatMap(({ before, after, count }) =>
    after
      ? { start: after, count, at: { base: before, ours: undefined, theirs: undefined, [side]: after } }
      : [],
  );
}

function isOurCell({ from, conflicts, formula, cells, otherProperties }: PlannedCell<unknown>): boolean {
  const isFromOurs = from.content === "ours" && from.style === "ours" && from.note === "ours";
  return isFromOurs && conflicts.length === 0 && !otherProperties && formula === cells.ours?.formula;
}
