import { type AxisAlignment, alignGrid, type ContentRow } from "../identity/align-grid.ts";
import { type Band, endOf, joinBands, type Run, stretchesOf } from "../identity/bands.ts";
import type { Grid, GridCell } from "../model.ts";
import { type Doubts, findDoubts } from "./doubts.ts";
import { united } from "./slots.ts";

/** Beyond any grid. */
const ENDLESS = 2 ** 30;

export type Axis = "rows" | "columns";
export type AnyGrid = Grid<unknown, unknown>;
export type AnyCell = GridCell<unknown>;

export interface AxisChange extends Doubts {
  /** From the base to the side. The last is endless. */
  readonly bands: readonly Band[];
}

/** What one side did to the rows and columns of a sheet. */
export type SheetChange = Readonly<Record<Axis, AxisChange>>;

/** The rows and columns of the base in which a side changed something. */
export interface SheetEdits extends Readonly<Record<Axis, readonly Run[]>> {
  readonly isEmpty: boolean;
}

export function isFilled(cell: AnyCell | undefined): boolean {
  return Boolean(cell?.content || cell?.formula);
}

export function compareSheets(base: AnyGrid, side: AnyGrid): SheetChange {
  const { rows, columns } = alignGrid(contentOf(base), contentOf(side));
  return { rows: axisChange(rows), columns: axisChange(columns) };
}

function contentOf({ rows }: AnyGrid): ContentRow[] {
  return rows.flatMap((row) => {
    const cells = row.cells
      .filter(isFilled)
      .map(({ start, count, content, formula }) => ({ start, count, cell: { text: content, formula } }));
    return cells.length ? { start: row.start, count: row.count, cells } : [];
  });
}

/** With nothing after them to show a shift, the last lines count as filled or cleared, not as inserted or deleted. */
function axisChange(alignment: AxisAlignment): AxisChange {
  const lastPaired = alignment.bands.findLastIndex(
    ({ before, after }) => before !== undefined && after !== undefined,
  );
  const { before = 1, after = 1, count = 0 } = alignment.bands[lastPaired] ?? {};
  const bands = joinBands([
    ...alignment.bands.slice(0, lastPaired + 1),
    { before: before + count, after: after + count, count: ENDLESS },
  ]);
  return { bands, ...findDoubts(bands, alignment) };
}

export function findEdits(
  base: AnyGrid,
  side: AnyGrid,
  change: SheetChange,
  isSameFormula: (before: string | undefined, after: string | undefined) => boolean,
): SheetEdits {
  const edited: Record<Axis, Run[]> = { rows: [], columns: [] };
  let isEmpty = change.rows.bands.length === 1 && change.columns.bands.length === 1;
  const note = (axis: Axis, { before, count }: Band): void => {
    isEmpty = false;
    const last = edited[axis].at(-1);
    const isKnown = last?.start === before && endOf(last) === (before ?? 0) + count;
    if (before !== undefined && !isKnown) edited[axis].push({ start: before, count });
  };
  const differ = (before: AnyCell | undefined, after: AnyCell | undefined): boolean =>
    (["content", "style", "note"] as const).some(
      (aspect) => (before?.[aspect] ?? "") !== (after?.[aspect] ?? ""),
    ) || !isSameFormula(before?.formula, after?.formula);

  for (const row of stretchesOf(change.rows.bands, base.rows, side.rows)) {
    if (row.band.after === undefined) continue;
    for (const { band, before, after } of stretchesOf(
      change.columns.bands,
      row.before?.cells ?? [],
      row.after?.cells ?? [],
    )) {
      if (band.after === undefined) continue;
      // An inserted line takes its formatting from its neighbours, which is nobody's edit.
      const isInserted = band.before === undefined || row.band.before === undefined;
      if (isInserted ? !isFilled(after) && !after?.note : !differ(before, after)) continue;
      note("rows", row.band);
      note("columns", band);
    }
  }
  for (const axis of ["rows", "columns"] as const) {
    for (const { band, before, after } of stretchesOf(change[axis].bands, base[axis], side[axis]))
      if (band.before && band.after && (before?.settings ?? "") !== (after?.settings ?? "")) note(axis, band);
  }
  return { rows: united(edited.rows), columns: united(edited.columns), isEmpty };
}
