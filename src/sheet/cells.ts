// What the engine asks of a cell, whichever format it was read from.

import type { Grid, GridCell } from "./model.ts";
import { withoutReferences } from "./references.ts";
import { overlapping, type Run } from "./runs.ts";

export type Axis = "rows" | "columns";
export type AnyGrid = Grid<unknown, unknown>;
export type AnyCell = GridCell<unknown>;

export const AXES: readonly Axis[] = ["rows", "columns"];

export interface CellRow<C = unknown> extends Run {
  readonly cells: readonly GridCell<C>[];
}

export function isFilled(cell: AnyCell | undefined): boolean {
  return Boolean(cell?.content || cell?.formula);
}

export function hasContent(row: CellRow | undefined): boolean {
  return row?.cells.some(isFilled) === true;
}

export function haveSameStyle(one: AnyCell | undefined, other: AnyCell | undefined): boolean {
  return (one?.style ?? "") === (other?.style ?? "");
}

export function isText({ content }: AnyCell): boolean {
  return content.startsWith("'");
}

/** What was typed, without the apostrophe before a text. */
export function typedValue({ content }: AnyCell): string {
  return content.replace(/^'|\0.*/gs, "");
}

/** Equal for cells with the same content, wherever they and the cells that they read have gone. */
export function contentKey(cell: AnyCell | undefined): string {
  if (!cell) return "";
  return cell.formula ? `${cell.content}=${withoutReferences(cell.formula)}` : cell.content;
}

export function cellAt<C>(
  rows: readonly CellRow<C>[],
  row: number | undefined,
  column: number | undefined,
): GridCell<C> | undefined {
  return overlapping(overlapping(rows, row)?.cells ?? [], column);
}
