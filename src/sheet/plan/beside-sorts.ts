// A spreadsheet sorts a list only as far as the first empty column. What was typed beyond that may belong to the
// records beside it, or may be a table of its own.
import { mapSides, otherSide, SIDES, type Side } from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import { isFilled } from "../cells.ts";
import { spellArea } from "../describe.ts";
import { overlapping } from "../runs.ts";
import type { PendingRow, SheetContext } from "./sheet-context.ts";

export function raiseConflictsBesideSorts<C>(rows: readonly PendingRow<C>[], sheet: SheetContext<C>): void {
  const { changes, conflicts, name, names } = sheet;
  for (const writer of SIDES) {
    const sorter = otherSide(writer);
    if (changes[sorter].sorts.length === 0 || changes[writer].sorts.length > 0) continue;
    const apart = new Map<number, boolean>();
    const typed = rows.flatMap(({ at, cells }) =>
      cells.flatMap(({ start, at: column, cells: versions }) => {
        if (!overlapping(changes[sorter].sorts, at[sorter]) || !isFilled(versions[writer])) return [];
        const isApart = cached(apart, start, () => standsApart(start, writer, sheet));
        return isApart ? { row: at[writer] ?? 0, column: column[writer] ?? 0 } : [];
      }),
    );
    const [first] = typed.sort((left, right) => left.row - right.row);
    if (!first) continue;
    const cell = spellArea({ start: first.row, count: 1 }, { start: first.column, count: 1 });
    const values = mapSides((side) =>
      side === writer ? `(typed beside the list, from ${cell} on)` : "(sorted the list)",
    );
    const outcome = "the typed cells moved with their rows";
    conflicts.raise({
      place: `cells beside a sorted list in ${name}`,
      ...values,
      isMarked: false,
      outcome,
      key: JSON.stringify([names, "beside"]),
    });
  }
}

/** Whether a column is the writer's alone, with an empty one between it and the old content to its left. */
function standsApart(column: number, writer: Side, { merged }: SheetContext): boolean {
  const isInserted = merged.positionIn("base", "columns", column) === undefined;
  if (isInserted || !merged.isAddedBy(writer, "columns", column)) return false;
  let left = column - 1;
  while (merged.isAddedBy(writer, "columns", left)) left--;
  return left > 0 && SIDES.every((side) => !merged.hasContent(side, "columns", left));
}
