import { mapThree, otherSide, SIDES, type Three } from "../../../align/three.ts";
import type { Meaning } from "../../../flow/meaning.ts";
import type { MergeRule } from "../../../flow/merge/profile.ts";
import { WHOLE } from "../../../flow/merge/rules.ts";
import type { XmlElement } from "../../../xml/tree.ts";

export interface SlideTable {
  readonly columns: number;
  readonly rows: readonly (readonly XmlElement[])[];
  /** The attributes that give a merged cell's height and width. */
  readonly spanAttributes: readonly string[];
}

interface Cell {
  readonly row: number;
  readonly column: number;
  readonly key: string;
  readonly text: string;
  readonly size: string;
}

interface Grid {
  readonly columns: number;
  readonly rows: readonly (readonly Cell[])[];
}

/**
 * A table merges row by row, and a row knows nothing of the others. So where one side changed the columns or merged
 * cells, the table is taken whole, unless it is certain where each edit of the other side belongs.
 */
export function tableRule(tables: Three<SlideTable>, meanings: Three<Meaning>): MergeRule | undefined {
  const grids = mapThree(tables, (table, version) => gridOf(table, meanings[version]));
  const { base } = grids;
  const isUnsafe = SIDES.some((side) => {
    const [own, other] = [grids[side], grids[otherSide(side)]];
    if (own.columns === base.columns && movesColumn(base, own)) return true;
    const isReshaped = !hasSameShape(base, own) || replacesColumn(base, own);
    return isReshaped && !editsFit(base, other, own);
  });
  return isUnsafe ? WHOLE : undefined;
}

export function hasMergedCells({ rows, spanAttributes }: SlideTable): boolean {
  return rows.flat().some(({ attributes }) => spanAttributes.some((name) => Number(attributes[name]) > 1));
}

function gridOf({ columns, rows, spanAttributes }: SlideTable, meaning: Meaning): Grid {
  const cellOf = (cell: XmlElement, row: number, column: number): Cell => ({
    row,
    column,
    key: meaning.keyOf(cell),
    text: meaning.textOf(cell),
    size: spanAttributes.map((name) => cell.attributes[name] ?? "1").join("×"),
  });
  return { columns, rows: rows.map((cells, row) => cells.map((cell, column) => cellOf(cell, row, column))) };
}

function hasSameShape(base: Grid, side: Grid): boolean {
  const mergedCellsOf = ({ rows }: Grid): Cell[] => rows.flat().filter(({ size }) => size !== "1×1");
  const [before, after] = [mergedCellsOf(base), mergedCellsOf(side)];
  const stays = ({ row, column, text, size }: Cell, now: Cell | undefined): boolean =>
    now?.size === size && now.column === column && (now.row === row || (text !== "" && now.text === text));
  return (
    side.columns === base.columns &&
    before.length === after.length &&
    before.every((cell, index) => stays(cell, after[index]))
  );
}

function movesColumn(base: Grid, side: Grid): boolean {
  const [before = [], after = []] = [base, side].map(({ rows }) => rows[0]?.map(({ text }) => text));
  return before.some((heading, column) => heading && heading !== after[column] && after.includes(heading));
}

/** Whether a column lost its heading and all that stood under it. */
function replacesColumn(base: Grid, side: Grid): boolean {
  const textsOf = ({ rows }: Grid, column: number): string[] =>
    rows.flatMap((cells) => cells[column]?.text || []);
  return (base.rows[0] ?? []).some(({ column }) => {
    const [before, after] = [textsOf(base, column), new Set(textsOf(side, column))];
    return before.length > 1 && !before.some((text) => after.has(text));
  });
}

/** Whether `edited` changed only cells that `reshaped` still has, and that their text tells from their neighbours. */
function editsFit(base: Grid, edited: Grid, reshaped: Grid): boolean {
  if (!hasSameShape(base, edited) || edited.rows.length !== base.rows.length) return false;
  return base.rows.every((cells, row) => {
    const changed = cells.filter(({ key, column }) => key !== edited.rows[row]?.[column]?.key);
    const isSameRow = changed.length === 0 || cells.some((cell) => cell.text && !changed.includes(cell));
    return (
      isSameRow && changed.every((cell) => standsOut(cell, cells) && standsOut(cell, reshaped.rows[row]))
    );
  });
}

function standsOut({ key, text }: Cell, row: readonly Cell[] = []): boolean {
  const alike = row.filter((cell) => cell.text === text);
  return alike.length === 1 && alike[0]?.key === key;
}
