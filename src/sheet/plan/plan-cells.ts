import type { Entity } from "../../align/entities.ts";
import {
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Sides,
  type Three,
  winnerOf,
} from "../../align/three.ts";
import type { Aspect, GridCell, GridRow, PlannedCell, Slot } from "../model.ts";
import type { FormulaMerge } from "./formulas.ts";
import type { SheetChange } from "./sheet-change.ts";
import { cutSlots, overlapping } from "./slots.ts";
import { isSameFormula } from "./translation.ts";

const ASPECTS: readonly Aspect[] = ["content", "style", "note"];
const ALL_OURS = { content: "ours", style: "ours", note: "ours" } as const;

export interface SheetContext {
  readonly names: Entity<string>;
  readonly columns: readonly Slot[];
  readonly changes: Sides<SheetChange>;
  readonly formulas: FormulaMerge;
  readonly favoured: Side | undefined;
  /** Reports a new formula that points at what the other side took away. */
  reportBroken(row: number, column: number, side: Side, formula: string): void;
}

/** How the three versions of a cell compare. */
interface Comparison<C> extends Slot {
  readonly cells: Three<GridCell<C> | undefined>;
  readonly formulas: Three<string | undefined>;
  /** Undefined where the sides conflict. */
  readonly winners: Record<Aspect, Side | undefined>;
  /** The aspects in which the sides differ. */
  readonly differences: readonly Aspect[];
  /** Those of the differences that each side brought about. */
  editsOf(side: Side): Aspect[];
}

export function planCells<C, L>(
  row: Slot,
  rows: Three<GridRow<C, L> | undefined>,
  sheet: SheetContext,
): PlannedCell<C>[] {
  const { changes, favoured, formulas, names } = sheet;
  const pieces = cutSlots(
    sheet.columns,
    mapThree(rows, (version) => version?.cells ?? []),
  ).filter(({ runs }) => runs.base || runs.ours || runs.theirs);
  // Most rows of a large sheet are the same on both sides.
  if (pieces.every(({ runs }) => areSamePlainCells(runs)))
    return pieces.map(({ start, count, at, runs }) => ({
      start,
      count,
      at,
      cells: runs,
      from: ALL_OURS,
      formula: undefined,
      conflicts: [],
    }));
  const compared = pieces.map((piece) => compare(row, piece, piece.runs, sheet));
  // Two records must not be mixed, so if one side's row may be another record, all that differs is disputed.
  const isRowDisputed = SIDES.some(
    (side) =>
      overlapping(changes[side].rows.unsure, row.at.base, row.count) &&
      row.at[side] &&
      row.at[otherSide(side)] &&
      compared.some((cell) => cell.editsOf(otherSide(side)).length),
  );

  return compared.map((cell) => {
    const { start, count, at, cells, winners } = cell;
    const misplaced = SIDES.flatMap((side) =>
      at[side] && overlapping(changes[side].columns.unsure, at.base, count)
        ? cell.editsOf(otherSide(side))
        : [],
    );
    const isShared = at.ours !== undefined && at.theirs !== undefined;
    const doubtful = isRowDisputed ? (isShared ? cell.differences : SIDES.flatMap(cell.editsOf)) : misplaced;
    const disputed = ASPECTS.filter((aspect) => !winners[aspect] || doubtful.includes(aspect));
    const sideOf = (aspect: Aspect): Side =>
      (disputed.includes(aspect) ? undefined : winners[aspect]) ?? favoured ?? "ours";
    const from = { content: sideOf("content"), style: sideOf("style"), note: sideOf("note") };

    const formula = cells[from.content]?.formula;
    const isNew =
      formula &&
      !isSameFormula(cell.formulas.ours, cell.formulas.theirs) &&
      formulas.isEdit(
        mapThree(cells, (version) => version?.formula),
        names,
        from.content,
      );
    if (isNew && formulas.isBroken(formula, names[from.content], from.content))
      sheet.reportBroken(row.start, start, from.content, formula);
    return {
      start,
      count,
      at,
      cells,
      from,
      formula: cell.formulas[from.content],
      conflicts: favoured ? [] : disputed,
    };
  });
}

function areSamePlainCells({ ours, theirs }: Three<GridCell<unknown> | undefined>): boolean {
  if (!ours || !theirs || ours.formula || theirs.formula) return false;
  return ASPECTS.every((aspect) => ours[aspect] === theirs[aspect]);
}

function compare<C>(
  row: Slot,
  column: Slot,
  cells: Three<GridCell<C> | undefined>,
  sheet: SheetContext,
): Comparison<C> {
  const originals = mapThree(cells, (cell) => cell?.formula);
  const hasFormula = originals.base || originals.ours || originals.theirs;
  const { side: formulaSide, formulas } = hasFormula
    ? sheet.formulas.choose(originals, sheet.names)
    : { side: "ours" as const, formulas: originals };
  const holders = SIDES.filter((side) => row.at[side] !== undefined && column.at[side] !== undefined);
  const keysOf = (aspect: Aspect): Three<string> => mapThree(cells, (cell) => cell?.[aspect] ?? "");
  const keys = { content: keysOf("content"), style: keysOf("style"), note: keysOf("note") };
  const formulasDiffer = !isSameFormula(formulas.ours, formulas.theirs);
  const differences = ASPECTS.filter(
    (aspect) => keys[aspect].ours !== keys[aspect].theirs || (aspect === "content" && formulasDiffer),
  );

  const isEdit = (aspect: Aspect, side: Side): boolean =>
    keys[aspect][side] !== keys[aspect].base ||
    (aspect === "content" && sheet.formulas.isEdit(originals, sheet.names, side));
  const winnerIn = (aspect: Aspect): Side | undefined => {
    if (holders.length < 2) return holders[0] ?? "ours";
    if (aspect !== "content" || !formulasDiffer) return winnerOf(keys[aspect]);
    if (keys.content.ours === keys.content.theirs) return formulaSide;
    const editors = SIDES.filter((side) => isEdit(aspect, side));
    return editors.length === 1 ? editors[0] : undefined;
  };
  const isInBase = row.at.base !== undefined && column.at.base !== undefined;
  return {
    start: column.start,
    count: column.count,
    at: column.at,
    cells,
    formulas,
    differences,
    winners: { content: winnerIn("content"), style: winnerIn("style"), note: winnerIn("note") },
    editsOf: (side) =>
      holders.includes(side)
        ? differences.filter((aspect) => (isInBase || aspect !== "style") && isEdit(aspect, side))
        : [],
  };
}
