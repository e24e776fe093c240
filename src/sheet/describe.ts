// Cells and lines in the user's words, with exact values.
import { columnName, spellAddress } from "./address.ts";
import { type AnyCell, type AnyGrid, type Axis, isText, typedValue } from "./cells.ts";
import type { Properties } from "./model.ts";
import { endOf, type Run } from "./runs.ts";

/** Such as "B7" or "B7:C9". */
export function spellArea(rows: Run, columns: Run): string {
  const first = spellAddress({ row: rows.start, column: columns.start });
  const last = spellAddress({ row: endOf(rows) - 1, column: endOf(columns) - 1 });
  return first === last ? first : `${first}:${last}`;
}

/** Such as "2:4" or "C:C". */
export function spellLines(axis: Axis, run: Run): string {
  return [run.start, endOf(run) - 1]
    .map((position) => (axis === "rows" ? position : columnName(position)))
    .join(":");
}

export function describeContent(grid: AnyGrid, cell: AnyCell | undefined, formula = cell?.formula): string {
  if (formula) return `=${formula}`;
  if (!cell?.content) return "(empty)";
  const [typed, shown] = [typedValue(cell), grid.textOf?.(cell)];
  if (isText(cell)) return Number.isNaN(Number(typed)) || !typed ? typed : `'${typed}`;
  if (!shown || !Number.isFinite(Number(typed))) return shown || typed;
  // A number format may round, or show a date.
  return Number(shown.replace(/[^\d.-]/g, "")) === Number(typed) ? shown : `${shown} (${typed})`;
}

export function formatOf(grid: AnyGrid, cell: AnyCell | undefined): Properties {
  return (cell && grid.formatOf?.(cell)) ?? {};
}

export function changedProperties(before: Properties, after: Properties): string[] {
  return Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
}

/** Such as "fill #FF0000, bold none". */
export function describeProperties(properties: Properties, names: readonly string[]): string {
  return names.map((name) => `${name} ${properties[name] ?? "none"}`).join(", ");
}
