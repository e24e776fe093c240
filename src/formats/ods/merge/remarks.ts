import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree } from "../../../align/three.ts";
import { columnName } from "../../../sheet/address.ts";
import { endOf, type Run } from "../../../sheet/identity/bands.ts";
import type { Aspect } from "../../../sheet/model.ts";
import type { OdsCell } from "../grid.ts";
import type { Cell } from "./context.ts";

/** Lists the conflict in a run of cells, if there is one, and returns the lines of the comment that shows it. */
export function reportCell(cell: Cell, rows: Run, sheet: string, conflicts: Conflicts): string[] {
  const aspects = cell.conflicts;
  const { base, ours, theirs } = mapThree(cell.cells, (version) =>
    aspects
      .map((aspect) => describe(version, aspect, cell.cells.base))
      .filter(Boolean)
      .join(", "),
  );
  const corners = new Set([
    columnName(cell.start) + rows.start,
    columnName(endOf(cell) - 1) + (endOf(rows) - 1),
  ]);
  conflicts.raise({ place: `${sheet}!${[...corners].join(":")}`, ours, theirs, isMarked: true });
  return ["Merge conflict. This cell holds ours.", `Theirs: ${theirs}`, `Base: ${base}`];
}

function describe(cell: OdsCell | undefined, aspect: Aspect, base: OdsCell | undefined): string {
  if (aspect === "style")
    return (cell?.style ?? "") === (base?.style ?? "") ? "(format as before)" : "(format changed)";
  if (aspect === "note") return cell?.note ? `(${cell.source.stored.note ?? "shape"})` : "(no comment)";
  if (cell?.formula) return `=${cell.formula}`;
  return cell?.source.stored.text || "(empty)";
}
