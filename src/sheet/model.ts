// The workbook engine compares and merges spreadsheets of any format, and names no XML element. A format reads each
// sheet into a `Grid`, and writes a `SheetPlan` back. This file has those types. The ways in are:
// - changes.ts, for a diff: `compareWorkbooks`.
// - pair-sheets.ts, plan/plan-workbook.ts and results.ts, in that order, for a merge.
// A line is a row or a column. A record is a row of a list, such as one customer.
import type { Entity } from "../align/entities.ts";
import type { Side, Sides, Three } from "../align/three.ts";
import type { Reference } from "./references.ts";
import type { Run } from "./runs.ts";

/** Named values in the user's words, such as `{ fill: "#FF0000", bold: "on" }`. A default is left out. */
export type Properties = Readonly<Record<string, string>>;

/** `count` equal cells from column `start`. Keys are compared across versions, and "" means none or the default. */
export interface GridCell<C> extends Run {
  /**
   * The typed value: a number as `String` spells it, TRUE or FALSE, or an apostrophe and the text. Whatever else tells
   * two values apart follows a NUL. Beside a formula, only what else it has (such as being an array): never its result.
   */
  readonly content: string;
  /** In A1 notation, without the `=`. */
  readonly formula?: string | undefined;
  /** Equal where the formats' properties are equal. */
  readonly style: string;
  readonly note?: string | undefined;
  readonly source: C;
}

/** `count` equal rows or columns from `start`. */
export interface GridLine<L> extends Run {
  /** A key for its size, visibility and own style. */
  readonly settings: string;
  readonly source: L;
}

export interface GridRow<C, L> extends GridLine<L> {
  readonly cells: readonly GridCell<C>[];
}

/** One version of a sheet. Positions count from 1. Its lists are in order, and may have gaps. */
export interface Grid<C, L> {
  readonly name: string;
  readonly rows: readonly GridRow<C, L>[];
  readonly columns: readonly GridLine<L>[];
  /** A cell's value as the application shows it. */
  textOf?(cell: GridCell<C>): string;
  /** Cells with one style key give one object. */
  formatOf?(cell: GridCell<C>): Properties;
  /** A note's text. A format that merges its notes apart from the cells leaves this out. */
  noteOf?(cell: GridCell<C>): string;
  /** A row's or a column's size, visibility and own format. */
  settingsOf?(line: GridLine<L>): Properties;
}

/** One sheet to plan. List every sheet of any version, even one that the result will not have. */
export interface SheetVersions<C, L> {
  readonly grids: Entity<Grid<C, L>>;
  /** Its name in the result, or undefined if it is left out. */
  readonly name: string | undefined;
}

/** `count` rows or columns of the result from `start`. All of them along one axis are the sheet's layout. */
export interface MergedRun extends Run {
  /** Where they start in each version. Undefined where that version does not have them. */
  readonly at: Three<number | undefined>;
}

export interface PlannedLine<L> extends MergedRun {
  /** Undefined where a version has no such line, or does not list it. */
  readonly lines: Three<GridLine<L> | undefined>;
  readonly settingsFrom: Side;
}

export type Aspect = "content" | "style" | "note";

/** Cells of the result. Where the side that gives an aspect has no cell, the result has none of that aspect. */
export interface PlannedCell<C> extends MergedRun {
  /** One may stand elsewhere than `at` says: in a block that was moved, or beside a new row that takes after it. */
  readonly cells: Three<GridCell<C> | undefined>;
  readonly from: Readonly<Record<Aspect, Side>>;
  /** Where both sides changed the format: the properties that come from the other side than `from.style`. */
  readonly otherProperties?: readonly string[] | undefined;
  /** The formula of `cells[from.content]`, rewritten for the result. It is the same string if nothing moved. */
  readonly formula: string | undefined;
  /** What is in an open conflict. */
  readonly conflicts: readonly Aspect[];
  /** The lines of the note that shows that conflict. */
  readonly conflictNote?: readonly string[] | undefined;
}

export interface PlannedRow<C, L> extends PlannedLine<L> {
  /** Wherever any version has a cell. */
  readonly cells: readonly PlannedCell<C>[];
  /** Whether cells, columns, formulas and settings are all as in our row, with no conflict. Its number may differ. */
  readonly isOurs: boolean;
}

export interface SheetPlan<C, L> {
  /** Both cover the result from position 1 without gaps, at least as far as any version lists something. */
  readonly rows: readonly PlannedRow<C, L>[];
  readonly columns: readonly PlannedLine<L>[];
}

/** Takes what one version says to the result. `sheet` is that version's name for the sheet where it is said. */
export interface Translation {
  /** Undefined if all that it points to is gone. A range grows over what was inserted in it. */
  reference(reference: Reference, sheet: string | undefined): Reference | undefined;
  /** The ranges that hold just the cells of this one. There are several if a sort or a move has parted them. */
  areas(reference: Reference, sheet: string | undefined): Reference[];
  /** Also for a bare address, a range or a list of ranges. What is gone becomes `#REF!`. */
  formula(formula: string, sheet: string | undefined): string;
}

export interface FormulaChoice {
  /** Undefined if the sides conflict. */
  readonly side: Side | undefined;
  /** Each version's formula for the result. */
  readonly formulas: Three<string | undefined>;
}

/** What `planWorkbook` gives. It has raised the conflicts of rows, columns and cells itself. */
export interface WorkbookPlan<C, L> {
  /** In the order given. Undefined for a sheet that is left out. One that only one side has is planned too. */
  readonly sheets: readonly (SheetPlan<C, L> | undefined)[];
  readonly translations: Three<Translation>;
  /** For a range that a side wrote anew: it also grows over records that the other side added at its end. */
  readonly growingTranslations: Sides<Translation>;
  /** From the base to a side, as that side's application rewrote references. */
  readonly baseToSide: Sides<Translation>;
  /** Merges a formula or range outside the cells, such as a defined name. A mere shift is no edit. */
  chooseFormula(formulas: Three<string | undefined>, sheets: Entity<string>): FormulaChoice;
  /** Whether a side did more to a sheet's cells, rows and columns than follow shifts. For a sheet that the other deleted. */
  isEdited(sheet: number, side: Side): boolean;
}
