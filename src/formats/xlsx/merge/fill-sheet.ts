import type { Conflicts } from "../../../align/conflicts.ts";
import { spellAddress } from "../../../sheet/address.ts";
import { attributeEdits, insertion, replacement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { Draft } from "../../common/draft.ts";
import { placesOn } from "./places.ts";
import type { Layout } from "./sheets.ts";
import type { Carriers } from "./write-cell.ts";
import { writeColumns } from "./write-columns.ts";
import { type MergedRow, writeRows } from "./write-rows.ts";

export interface Filling extends Carriers {
  readonly layout: Layout;
  readonly conflicts: Conflicts;
}

/** Puts the merged columns and cells into a sheet of the result. Returns whether the cells differ from ours. */
export function fillSheet(draft: Draft, root: XmlElement, number: number, filling: Filling): boolean {
  const { layout, conflicts, styles } = filling;
  const [sheet, plan, empty] = [layout.sheets[number], layout.plan.sheets[number], root.child("sheetData")];
  if (!sheet || !plan || !empty) return false;
  const saved = sheet.ours?.root;
  const holder = saved?.child("sheetData") ?? empty;
  const cells = writeRows(plan.rows, sheet.ours?.grid, {
    ...filling,
    holder,
    places: placesOn(layout, number),
  });
  const columns = writeColumns(plan.columns, {
    name: sheet.name ?? "",
    root: saved ?? root,
    styles,
    conflicts,
  });
  draft.edit(root, [insertion(empty.start, columns), replacement(empty, cells)]);

  const [isChanged, dimension] = [!saved || cells !== holder.markup, root.child("dimension")];
  if (isChanged && dimension) draft.edit(root, attributeEdits(dimension, { ref: extentOf(plan.rows) }));
  return isChanged;
}

function extentOf(rows: readonly MergedRow[]): string {
  const used = rows.flatMap(({ start, cells }) => {
    const columns = cells.filter(
      ({ cells: versions, from }) => versions[from.content] ?? versions[from.style],
    );
    return columns.length
      ? { row: start, left: columns[0]?.start ?? 1, right: columns.at(-1)?.start ?? 1 }
      : [];
  });
  const [first, last] = [used[0], used.at(-1)];
  if (!first || !last) return "A1";
  const left = used.reduce((least, row) => Math.min(least, row.left), first.left);
  const right = used.reduce((most, row) => Math.max(most, row.right), first.right);
  return `${spellAddress({ row: first.row, column: left })}:${spellAddress({ row: last.row, column: right })}`;
}
