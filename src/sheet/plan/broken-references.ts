// A new formula must still read what its author meant. Where the other side took that away, there is a conflict.
import { mapSides, otherSide, type Side, type Sides } from "../../align/three.ts";
import { cached, groupBy } from "../../support/collections.ts";
import type { Address } from "../address.ts";
import { AXES, isFilled } from "../cells.ts";
import { holds } from "../identity/blocks.ts";
import type { SheetChange } from "../identity/compare-sheets.ts";
import { LineMap } from "../identity/line-map.ts";
import type { PlannedCell } from "../model.ts";
import { type Reference, referencesIn, withoutReferences } from "../references.ts";
import { overlapping, within } from "../runs.ts";
import type { Relinking } from "./adjacent-rows.ts";
import { raiseOnCells } from "./cell-conflicts.ts";
import { alignmentOf } from "./merged-runs.ts";
import type { MergedSheet, MergedWorkbook } from "./merged-sheet.ts";
import type { SheetContext } from "./sheet-context.ts";
import { inResult, isWrittenBy, type PendingRow, revise } from "./sheet-context.ts";
import { isSameFormula, isTotal, spanOf } from "./translation.ts";

export class ReferenceCheck {
  /** Whether a side did anything that could break the other's formulas. */
  readonly #mayBreak: Sides<boolean>;
  readonly #newTotals = new Map<MergedSheet, Sides<Address[]>>();
  readonly #isVacated = new Map<SheetChange, Map<string, boolean>>();

  constructor(
    private readonly workbook: MergedWorkbook,
    private readonly changes: ReadonlyMap<MergedSheet | undefined, Sides<SheetChange>>,
  ) {
    this.#mayBreak = mapSides(
      (side) =>
        !workbook.toResult[otherSide(side)].isIdentity ||
        [...changes.values()].some(
          ({ [side]: change }) =>
            change.vacated.length + change.rows.ambiguous.length + change.columns.ambiguous.length > 0,
        ),
    );
  }

  mayBreakFormulasOf(side: Side): boolean {
    return this.#mayBreak[otherSide(side)];
  }

  /** What the other side did to the cells that a side's formula reads, if that changes its meaning. */
  faultOf(formula: string, sheet: string | undefined, side: Side): string | undefined {
    const shift = this.workbook.toResult[side];
    for (const reference of referencesIn(formula)) {
      const [area, ...otherAreas] = shift.areas(reference, sheet);
      if (!area) return "(deleted the cells that it reads)";
      if (otherAreas.length > 0) return "(moved other cells in among those that it reads)";
      const target = this.workbook.sheetNamed(area.sheet ?? shift.nameOf(sheet));
      const change = this.changes.get(target)?.[otherSide(side)];
      if (target && change && this.#isGone(area, target, change))
        return "(cleared, replaced or moved the cells that it reads)";
      // SUBTOTAL passes over other subtotals.
      const addsUp = /\b(SUM|AVERAGE)\(/i.test(formula);
      if (target && addsUp && this.#holdsNewTotal(area, target, otherSide(side)))
        return "(added a total among the cells that it adds up)";
    }
    return undefined;
  }

  #holdsNewTotal(reference: Reference, sheet: MergedSheet, adder: Side): boolean {
    const [rows, columns] = AXES.map((axis) => spanOf(reference, axis));
    if (!rows || !columns || rows.count === 1) return false;
    const totals = cached(this.#newTotals, sheet, () => mapSides((side) => newTotals(sheet, side)));
    return totals[adder].some((total) => holds({ rows, columns }, total));
  }

  #isGone(reference: Reference, sheet: MergedSheet, change: SheetChange): boolean {
    const [rows, columns] = AXES.map((axis) => {
      const span = spanOf(reference, axis);
      const start = span && sheet.positionIn("base", axis, span.start);
      return span && start ? { start, count: span.count } : undefined;
    });
    if (rows?.count === 1 && overlapping(change.rows.ambiguous, rows.start)) return true;
    if (columns?.count === 1 && overlapping(change.columns.ambiguous, columns.start)) return true;
    if (!rows || !columns || change.vacated.length === 0) return false;
    const known = cached(this.#isVacated, change, () => new Map<string, boolean>());
    return cached(known, JSON.stringify([rows, columns]), () => {
      const vacated = change.vacated.filter((cell) => holds({ rows, columns }, cell)).length;
      if (vacated === 0) return false;
      const filled = within(sheet.rows.base, rows).flatMap(({ cells }) =>
        within(cells, columns).filter(isFilled),
      );
      return vacated >= filled.length;
    });
  }
}

/** The sums of a column in the rows that only this side has. */
function newTotals(sheet: MergedSheet, side: Side): Address[] {
  const columns = new LineMap(alignmentOf(sheet.layout.columns, side));
  return sheet.layout.rows.flatMap(({ start, count, at }) => {
    const own = at[side];
    if (!own || at[otherSide(side)]) return [];
    return within(sheet.rows[side], { start: own, count }).flatMap((row) =>
      row.cells
        .filter(({ formula }) => isTotal(formula))
        .map((cell) => ({ row: start + row.start - own, column: columns.position(cell.start) ?? 0 })),
    );
  });
}

/** A formula that was filled down is one conflict. While that is open, the formula stays. */
export function raiseBrokenFormulas<C>(
  rows: readonly PendingRow<C>[],
  { linked, unlinkable }: Relinking,
  check: ReferenceCheck,
  sheet: SheetContext<C>,
): void {
  const faultIn = (cell: PlannedCell<C>): string | undefined => {
    const side = cell.from.content;
    if (!cell.formula || !check.mayBreakFormulasOf(side)) return undefined;
    if (cell.conflicts.length > 0 || linked.has(cell)) return undefined;
    if (unlinkable.has(cell)) return unlinkable.get(cell);
    if (!isWrittenBy(side, cell, sheet)) return undefined;
    const other = otherSide(side);
    const isShared = isSameFormula(inResult(cell.cells[other]?.formula, other, sheet), cell.formula);
    return isShared ? undefined : check.faultOf(cell.cells[side]?.formula ?? "", sheet.names[side], side);
  };
  const broken = rows.flatMap((row) =>
    row.cells.flatMap((cell) => {
      const fault = faultIn(cell);
      return fault ? { row, cell, fault } : [];
    }),
  );
  const groups = groupBy(broken, ({ cell }) =>
    [cell.start, cell.from.content, withoutReferences(cell.cells[cell.from.content]?.formula ?? "")].join(),
  );
  for (const group of groups.values()) {
    const { row: first, cell: anchor, fault } = group[0] as (typeof broken)[number];
    const writer = anchor.from.content;
    const values = mapSides((side) => (side === writer ? `=${anchor.cells[side]?.formula}` : fault));
    const extent = { ...first, count: (group.at(-1)?.row.start ?? 0) - first.start + 1 };
    const { chosen, conflictNote } = raiseOnCells(
      { row: extent, at: anchor.at },
      anchor,
      values,
      sheet,
      "the formula stays",
    );
    if (!chosen) revise(first, { ...anchor, conflicts: ["content"], conflictNote });
    if (chosen !== otherSide(writer)) continue;
    for (const { row, cell } of group) {
      const formula = inResult(cell.cells[chosen]?.formula, chosen, sheet);
      revise(row, { ...cell, from: { ...cell.from, content: chosen }, formula });
    }
  }
}
