import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree } from "../../../align/three.ts";
import { columnName } from "../../../sheet/address.ts";
import { endOf, type Run } from "../../../sheet/identity/bands.ts";
import type { Aspect } from "../../../sheet/model.ts";
import { isParagraph } from "../cells.ts";
import { COVERED } from "./cell-keys.ts";
import type { OdsCell } from "./grid.ts";
import type { Cell } from "./write-cell.ts";

/** Lists the conflict in a run of cells, if there is one, and returns the lines of the comment that shows it. */
export function reportCell(cell: Cell, rows: Run, sheet: string, conflicts: Conflicts): string[] {
  const aspects: readonly Aspect[] =
    isBuried(cell) && !conflicts.favoured ? ["content", "style"] : cell.conflicts;
  if (aspects.length === 0) return [];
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

/** Whether one side typed in a cell that the other merged into its neighbour. */
function isBuried({ cells, from }: Cell): boolean {
  const [filled, styled] = [cells[from.content], cells[from.style]];
  const isEdit = filled?.content !== styled?.content || Boolean(filled?.formula) !== Boolean(styled?.formula);
  return (
    styled?.source.element.name === COVERED &&
    filled?.source.element.name !== COVERED &&
    isEdit &&
    Boolean(filled?.content || filled?.formula)
  );
}

function describe(cell: OdsCell | undefined, aspect: Aspect, base: OdsCell | undefined): string {
  const children = cell?.source.element.elements() ?? [];
  if (aspect === "style") {
    if (cell?.source.element.name === COVERED) return "(merged into another cell)";
    return (cell?.style ?? "") === (base?.style ?? "") ? "(format as before)" : "(format changed)";
  }
  if (aspect === "note") {
    const texts = children
      .filter((child) => !isParagraph(child))
      .flatMap((child) => child.descendants("text:p").map(({ text }) => text));
    return cell?.note ? `(comment or shape: ${texts.join(" ")})` : "(no comment)";
  }
  if (cell?.formula) return `=${cell.formula}`;
  const shown = children
    .filter(isParagraph)
    .map(({ text }) => text)
    .join(" ");
  const stored = cell?.content.startsWith("office:") ? cell.content.replace(/^\S+ /, "") : undefined;
  return stored ?? (shown || "(empty)");
}
