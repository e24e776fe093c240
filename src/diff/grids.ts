import type { Block, Cell, Section } from "../formats/outline.ts";
import { alignGrid } from "../sheet/identity/align-grid.ts";
import type { Band } from "../sheet/identity/bands.ts";
import { type Run, Shift, type Stretch, stretchesOf } from "../sheet/identity/bands.ts";
import { type SheetShift, type ShiftOf, shiftFormula } from "../sheet/identity/shift-formula.ts";
import type { CellChange, GridDiff, RowDiff } from "./changes.ts";

/** One sheet in two versions. A side is undefined where the sheet was added or deleted. */
export interface SheetPair {
  readonly before?: Section | undefined;
  readonly after?: Section | undefined;
}

interface RowRun extends Run {
  readonly block: Block;
  readonly cells: readonly (Run & { readonly cell: Cell })[];
}

/** Takes all of a workbook's sheets at once, since a formula follows the changes in the sheets that it refers to. */
export function diffGrids(pairs: readonly SheetPair[]): GridDiff[] {
  const byOldName = new Map<string, SheetShift>();
  const sheets = pairs.map((pair) => {
    const [before, after] = [rowsOf(pair.before), rowsOf(pair.after)];
    const {
      rows: { bands: rows },
      columns: { bands: columns },
    } = alignGrid(before, after);
    const shift = { name: pair.after?.name, rows: new Shift(rows), columns: new Shift(columns) };
    if (pair.before?.name !== undefined) byOldName.set(pair.before.name.toLowerCase(), shift);
    return { stretches: stretchesOf(rows, before, after), columns, shift };
  });
  return sheets.map(({ stretches, columns, shift }) => {
    const shiftOf: ShiftOf = (name) => (name === undefined ? shift : byOldName.get(name.toLowerCase()));
    return { columns, rows: stretches.map((stretch) => diffRow(stretch, columns, shiftOf)).filter(isListed) };
  });
}

function rowsOf(section: Section | undefined): RowRun[] {
  return (section?.blocks ?? []).flatMap((block) => {
    if (block.row === undefined) return [];
    const cells = (block.cells ?? []).map((cell) => ({ start: cell.column, count: cell.repeat ?? 1, cell }));
    return { start: block.row, count: block.repeat ?? 1, block, cells };
  });
}

function diffRow(
  { band, before, after }: Stretch<RowRun>,
  columns: readonly Band[],
  shiftOf: ShiftOf,
): RowDiff {
  const isPaired = band.before !== undefined && band.after !== undefined;
  const changes: CellChange[] = [];
  for (const stretch of isPaired ? stretchesOf(columns, before?.cells ?? [], after?.cells ?? []) : []) {
    const cells = { before: stretch.before?.cell, after: stretch.after?.cell };
    const aspects = aspectsOf(cells.before, cells.after, shiftOf);
    const isKeptColumn = stretch.band.before !== undefined && stretch.band.after !== undefined;
    if (aspects.some((aspect) => isKeptColumn || aspect !== "format"))
      changes.push({ columns: stretch.band, ...cells, aspects });
  }
  const settingsOf = (row: RowRun | undefined): string => row?.block.formatting?.join() ?? "";
  return {
    before: band.before,
    after: band.after,
    count: band.count,
    beforeCells: before?.block.cells ?? [],
    afterCells: after?.block.cells ?? [],
    changes,
    isReformatted: isPaired && settingsOf(before) !== settingsOf(after),
  };
}

function aspectsOf(
  before: Cell | undefined,
  after: Cell | undefined,
  shiftOf: ShiftOf,
): CellChange["aspects"] {
  const differs = (field: "text" | "formula" | "note" | "digest"): boolean =>
    (before?.[field] ?? "") !== (after?.[field] ?? "");
  const storedValue = (cell: Cell | undefined): string => cell?.value ?? cell?.text ?? "";
  const aspects: CellChange["aspects"][number][] = [];
  if (storedValue(before) !== storedValue(after) || (differs("text") && !differs("digest")))
    aspects.push("value");
  if (differs("formula") && !merelyShifted(before?.formula, after?.formula, shiftOf)) aspects.push("formula");
  if (differs("note")) aspects.push("note");
  if (differs("digest")) aspects.push("format");
  return aspects;
}

function merelyShifted(before: string | undefined, after: string | undefined, shiftOf: ShiftOf): boolean {
  if (before === undefined || after === undefined) return false;
  // Shifting by nothing gives both the same spelling.
  return shiftFormula(before, shiftOf) === shiftFormula(after, () => undefined);
}

function isListed({ before, after, afterCells, changes, isReformatted }: RowDiff): boolean {
  if (before === undefined || after === undefined || changes.length > 0 || isReformatted) return true;
  return afterCells.some(({ text, formula, note }) => text || formula || note);
}
