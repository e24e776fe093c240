import type { Conflicts } from "../../../align/conflicts.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { attributeEdits, edited, insertion, newContent, replacement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { addressMapsOn } from "./address-map.ts";
import type { PlannedSheets } from "./plan-sheets.ts";
import type { Importers } from "./write-cell.ts";
import { writeColumns } from "./write-columns.ts";
import { writeRows } from "./write-rows.ts";

export interface Filling extends Importers {
  readonly planned: PlannedSheets;
  readonly conflicts: Conflicts;
}

/** Puts the merged columns and cells into a sheet of the result. Returns whether the cells differ from ours. */
export function fillSheet(
  editor: PackageEditor,
  root: XmlElement,
  number: number,
  filling: Filling,
): boolean {
  const { planned, conflicts, styles } = filling;
  const [sheet, plan, empty] = [planned.sheets[number], planned.plan.sheets[number], root.child("sheetData")];
  if (!sheet || !plan || !empty) return false;
  const saved = sheet.ours?.root;
  const holder = saved?.child("sheetData") ?? empty;
  const rows = writeRows(plan.rows, sheet.ours?.grid, {
    ...filling,
    holder,
    addresses: addressMapsOn(planned, number),
  });
  const columns = writeColumns(plan.columns, {
    name: sheet.name ?? "",
    root: saved ?? root,
    styles,
    conflicts,
  });
  const cells = edited(holder, [newContent(holder, rows.markup + (sheet.ours?.trail ?? ""))]);
  editor.edit(root, [insertion(empty.start, columns), replacement(empty, cells)]);

  const [isChanged, dimension] = [!saved || !rows.isOurs, root.child("dimension")];
  if (isChanged && dimension) editor.edit(root, attributeEdits(dimension, { ref: rows.extent }));
  return isChanged;
}
