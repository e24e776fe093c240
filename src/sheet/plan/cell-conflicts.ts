// Raises the conflicts of cells, and words the note that shows each in the workbook.
import { mapThree, type Side, type Sides, type Three, type Version } from "../../align/three.ts";
import { haveSameStyle } from "../cells.ts";
import { describeContent, describeProperties, formatOf, spellArea } from "../describe.ts";
import type { Aspect, GridCell, MergedRun } from "../model.ts";
import { endOf, type Run } from "../runs.ts";
import type { SheetContext } from "./sheet-context.ts";

/** Cells of the result, in each version. */
export interface CellInVersions<C = unknown> extends MergedRun {
  readonly row: MergedRun;
  readonly cells: Three<GridCell<C> | undefined>;
  /** In the result's addresses. */
  readonly formulas: Three<string | undefined>;
}

export interface Decision {
  /** Undefined while the conflict is open. */
  readonly chosen: Side | undefined;
  /** The lines of the note that shows it. */
  readonly conflictNote: readonly string[];
}

/** `properties` are those of the format that are in conflict. */
export function raiseCellConflict(
  cell: CellInVersions,
  aspects: readonly Aspect[],
  properties: readonly string[],
  sheet: SheetContext,
): Decision {
  const describe = (version: Version, aspect: Aspect): string => {
    const [grid, own] = [sheet.grids[version], cell.cells[version]];
    if (aspect === "content") return describeContent(grid, own, cell.formulas[version]);
    if (aspect === "note") return own?.note ? `note: ${grid.noteOf?.(own)}` : "(no note)";
    if (properties.length > 0) return describeProperties(formatOf(grid, own), [...new Set(properties)]);
    return haveSameStyle(own, cell.cells.base) ? "(format as before)" : "(format changed)";
  };
  const values = mapThree(cell.cells, (_, version) =>
    aspects.map((aspect) => describe(version, aspect)).join("; "),
  );
  const told =
    values.ours === values.theirs
      ? { ...values, theirs: `${values.theirs} (formatted differently)` }
      : values;
  return raiseOnCells(cell, cell, told, sheet);
}

/** `cells` are those of one row that differ. */
export function raiseRowConflict(cells: readonly CellInVersions[], sheet: SheetContext): Decision {
  const [first, last] = [cells[0] as CellInVersions, cells.at(-1)];
  const values = mapThree(sheet.grids, (grid, version) =>
    cells.map((cell) => describeContent(grid, cell.cells[version], cell.formulas[version])).join(" | "),
  );
  return raiseOnCells(first, { start: first.start, count: endOf(last) - first.start }, values, sheet);
}

/** Raises a conflict that a note on `anchor` shows. It covers `columns` of the anchor's rows. */
export function raiseOnCells(
  anchor: Pick<CellInVersions, "row" | "at">,
  columns: Run,
  values: Sides<string> & { readonly base?: string },
  { name, names, conflicts }: SheetContext,
  outcome?: string,
): Decision {
  const area = spellArea(anchor.row, columns);
  const key = JSON.stringify([names, anchor.row.at, anchor.at, outcome]);
  const chosen = conflicts.raise({ place: `${name}!${area}`, ...values, isMarked: true, outcome, key });
  const heading = `Merge conflict${area.includes(":") ? ` in ${area}` : ""}`;
  const base = values.base === undefined ? [] : [`Base: ${values.base}`];
  return { chosen, conflictNote: [heading, `Ours: ${values.ours}`, `Theirs: ${values.theirs}`, ...base] };
}
