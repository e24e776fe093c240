import type { PackageEditor } from "../../../flow/package-editor.ts";
import { parseRange, spellAddress } from "../../../sheet/address.ts";
import { attributeEdits, type Edit } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { worksheetsOf } from "./worksheets.ts";

/** Scrolls each sheet back to its start. */
export function resetScrolling(editor: PackageEditor): void {
  for (const { name, data } of worksheetsOf(editor.pack)) {
    const isUtf16 = data.subarray(0, 4).includes(0);
    if (!isUtf16 && !data.includes("topLeftCell")) continue;
    const root = editor.pack.stream(name, (element) => element.name === "row");
    for (const view of root.child("sheetViews")?.elements("sheetView") ?? [])
      editor.edit(root, unscrolled(view));
  }
}

/** Where panes are frozen, the view's own corner says which rows and columns those are, so it stays. */
function unscrolled(view: XmlElement): Edit[] {
  const pane = view.child("pane");
  if (!pane) return attributeEdits(view, { topLeftCell: undefined });
  const { state = "", xSplit = "0", ySplit = "0" } = pane.attributes;
  const corner = parseRange(view.attributes.topLeftCell ?? "A1");
  if (!corner || !state.startsWith("frozen") || !/^\d{1,4} \d{1,6}$/.test(`${xSplit} ${ySplit}`)) return [];
  const topLeftCell = spellAddress({
    row: corner.row + Number(ySplit),
    column: corner.column + Number(xSplit),
  });
  return attributeEdits(pane, { topLeftCell });
}
