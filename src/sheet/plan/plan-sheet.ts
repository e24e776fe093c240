import type { Conflicts } from "../../align/conflicts.ts";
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
import { columnName, spellAddress } from "../address.ts";
import { endOf, type Run } from "../identity/bands.ts";
import type { Grid, GridLine, PlannedCell, PlannedLine, SheetPlan, SheetVersions, Slot } from "../model.ts";
import type { FormulaMerge } from "./formulas.ts";
import { type KeyedRun, layOut } from "./layout.ts";
import { planCells, type SheetContext } from "./plan-cells.ts";
import { type KeyedRow, keyedColumns, keyedRows, withAppendedRecords } from "./records.ts";
import { type Axis, compareSheets, findEdits, type SheetChange, type SheetEdits } from "./sheet-change.ts";
import { cutSlots } from "./slots.ts";
import { isSameFormula, type WorkbookShift } from "./translation.ts";

const NO_GRID = { name: "", rows: [], columns: [] };

/** Plans one sheet in steps, as each step needs the one before it done for all sheets. */
export class SheetPlanner<C, L> {
  readonly name: string | undefined;
  readonly names: Three<string | undefined>;
  readonly changes: Sides<SheetChange>;
  slots: Readonly<Record<Axis, readonly Slot[]>> = { rows: [], columns: [] };
  readonly #grids: Three<Grid<C, L>>;
  readonly #edits = new Map<Side, SheetEdits>();

  constructor(
    { grids, name }: SheetVersions<C, L>,
    private readonly conflicts: Conflicts,
  ) {
    const { base, ours, theirs } = grids;
    this.name = name;
    this.names = mapThree({ base, ours, theirs }, (grid) => grid?.name);
    this.#grids = mapThree({ base, ours, theirs }, (grid): Grid<C, L> => grid ?? NO_GRID);
    this.changes = mapSides((side) =>
      compareSheets(grids[side] ? this.#grids.base : NO_GRID, this.#grids[side]),
    );
  }

  editsOf(side: Side, shift: WorkbookShift): SheetEdits {
    const isMereShift = (before: string | undefined, after: string | undefined): boolean =>
      isSameFormula(before && shift.formula(before, this.names.base), after);
    return cached(this.#edits, side, () =>
      findEdits(this.#grids.base, this.#grids[side], this.changes[side], isMereShift),
    );
  }

  layOut(baseToSide: Sides<WorkbookShift>): void {
    const along = (axis: Axis, keysOf: (side: Side) => readonly KeyedRun[]): Slot[] =>
      layOut(
        {
          changes: mapSides((side) => this.changes[side][axis]),
          editedBy: (side) => this.editsOf(side, baseToSide[side])[axis],
          keysOf,
          settle: (lines, { ours, theirs }) =>
            this.conflicts.settle(this.#placeOf(axis, lines), ours, theirs),
        },
        this.conflicts.favoured,
      );
    const keeper = SIDES.find((side) => this.names[side] !== undefined) ?? "ours";
    if (SIDES.some((side) => this.names[side] === undefined)) {
      this.slots = {
        rows: slotsOfOneSide(this.changes[keeper], "rows", keeper),
        columns: slotsOfOneSide(this.changes[keeper], "columns", keeper),
      };
      return;
    }
    const [headings, records] = [new Map<Side, KeyedRun[]>(), new Map<Version, KeyedRow[]>()];
    const columns = along("columns", (side) => cached(headings, side, () => keyedColumns(this.#grids[side])));
    const rowsOf = (version: Version): KeyedRow[] =>
      cached(records, version, () => keyedRows(this.#grids[version], version, columns));
    this.slots = { columns, rows: withAppendedRecords(along("rows", rowsOf), rowsOf) };
  }

  plan(formulas: FormulaMerge): SheetPlan<C, L> {
    const { names, changes, conflicts, slots } = this;
    const context: SheetContext = {
      names,
      changes,
      formulas,
      columns: slots.columns,
      favoured: conflicts.favoured,
      reportBroken: (row, column, side, formula) => {
        const { ours, theirs } = mapSides((teller) =>
          teller === side ? `=${formula}` : "(deleted or moved what it refers to)",
        );
        conflicts.settle(`${this.name}!${spellAddress({ row, column })}`, ours, theirs);
      },
    };
    const keepsOurColumns = slots.columns.every(({ start, at }) => at.ours === start);
    const rows = this.#planLines(
      "rows",
      mapThree(this.#grids, (grid) => grid.rows),
    ).map((row) => {
      const cells = planCells(row, row.lines, context);
      return {
        ...row,
        cells,
        isOurs:
          keepsOurColumns &&
          row.at.ours !== undefined &&
          row.settingsFrom === "ours" &&
          cells.every(isOurCell),
      };
    });
    return {
      rows,
      columns: this.#planLines(
        "columns",
        mapThree(this.#grids, (grid) => grid.columns),
      ),
    };
  }

  #planLines<T extends GridLine<L>>(
    axis: Axis,
    lists: Three<readonly T[]>,
  ): (PlannedLine<L> & { lines: Three<T | undefined> })[] {
    const pieces = cutSlots(this.slots[axis], lists);
    const listed = pieces.slice(
      0,
      pieces.findLastIndex(({ runs }) => runs.base || runs.ours || runs.theirs) + 1,
    );
    return listed.map(({ runs: lines, ...slot }) => {
      const holders = SIDES.filter((side) => slot.at[side] !== undefined);
      const winner =
        holders.length === 1 ? holders[0] : winnerOf(mapThree(lines, (line) => line?.settings ?? ""));
      return {
        ...slot,
        lines,
        settingsFrom: winner ?? this.conflicts.settle(`the size or format of ${this.#placeOf(axis, slot)}`),
      };
    });
  }

  #placeOf(axis: Axis, run: Run): string {
    const ends = [run.start, endOf(run) - 1].map((position) =>
      axis === "rows" ? position : columnName(position),
    );
    return `${this.name}!${ends.join(":")}`;
  }
}

function slotsOfOneSide(change: SheetChange, axis: Axis, side: Side): Slot[] {
  return change[axis].bands.flatMap(({ before, after, count }) =>
    after
      ? { start: after, count, at: { base: before, ours: undefined, theirs: undefined, [side]: after } }
      : [],
  );
}

function isOurCell({ from, conflicts, formula, cells }: PlannedCell<unknown>): boolean {
  return (
    conflicts.length === 0 &&
    formula === cells.ours?.formula &&
    Object.values(from).every((side) => side === "ours")
  );
}
