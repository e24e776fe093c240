// The counts, orders, positions and ids that Excel requires to be consistent, and that a merge of trees leaves
// stale.
import { placeChildren } from "../../../flow/merge/place-children.ts";
import { makeUnique } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { type PackageEditor, revised } from "../../../flow/package-editor.ts";
import type { PairedSheet } from "../../../sheet/pair-sheets.ts";
import { attributeEdits, type Edit, newElement, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { graphOf } from "../../opc/relationships.ts";
import { dropCalculationChain } from "../tidy/calcchain.ts";
import type { BookSheet } from "./book.ts";
import {
  allOnSheets,
  allOwnedBy,
  type Book,
  isVisible,
  namesOf,
  sheetRootsOf,
  tabsOf,
  workbookOf,
} from "./book.ts";
import { CHILD_ORDER, inOrder, isList } from "./schema.ts";

const COUNTED =
  /^(mergeCells|dataValidations|tableParts|tableColumns|cellStyles|tableStyles|rowBreaks|colBreaks)$/;

/** The parts in which the merge of trees may have left a count, an empty list or an order to put right. */
function listHolders(pack: Package): XmlElement[] {
  const workbook = workbookOf(pack);
  const styles = allOwnedBy(pack, workbook.source.name, "styles");
  return [workbook, ...styles, ...sheetRootsOf(pack).values(), ...allOnSheets(pack, "table")];
}

/** Mends the parts that differ from ours. Call it while the sheets have no cells. */
export function withSoundLists(merged: Package, ours: Package): Package {
  const changed = (pack: Package): XmlElement[] =>
    listHolders(pack).filter(({ source }) => pack.part(source.name) !== ours.part(source.name));
  const counted = revised(merged, (editor) => {
    for (const root of changed(merged)) {
      const edits: Edit[] = [];
      mendLists(root, edits);
      editor.edit(root, edits);
      makeUnique(editor, root.descendants("tableColumn"), "id");
    }
  });
  return revised(counted, (editor) => {
    for (const root of changed(counted)) {
      const order = CHILD_ORDER.get(root.name) ?? [];
      let rank = -1;
      // A child that we do not know stays behind the one before it.
      const ranked = root.elements().map((child) => {
        rank = order.includes(child.name) ? order.indexOf(child.name) : rank;
        return { rank, ours: child, markup: child.markup };
      });
      ranked.sort((left, right) => left.rank - right.rank);
      editor.edit(root, placeChildren(root, root.elements(), ranked));
    }
  });
}

/** Returns whether the element stays. */
function mendLists(element: XmlElement, edits: Edit[]): boolean {
  const { localName, attributes } = element;
  const left = element.elements().filter((child) => mendLists(child, edits));
  if (left.length === 0 && isList(localName)) {
    edits.push(removal(element));
    return false;
  }
  if (!COUNTED.test(localName)) return true;
  const manual = left.filter((child) => child.attributes.man !== undefined);
  const counts = {
    count: attributes.count && String(left.length),
    manualBreakCount: attributes.manualBreakCount && String(manual.length),
  };
  edits.push(...attributeEdits(element, counts));
  return true;
}

/** A name gives its sheet by position. Until the sheets have their order, that is the sheet's number in the plan. */
export function withScopedNames(pack: Package, sheets: readonly PairedSheet<BookSheet>[]): Package {
  const positions = positionsIn(pack);
  return revised(pack, (editor) => {
    for (const name of namesOf(pack)) {
      const position = positions.get(sheets[Number(name.attributes.localSheetId)]?.name);
      if (position !== undefined) editor.edit(name, attributeEdits(name, { localSheetId: String(position) }));
    }
  });
}

function positionsIn(pack: Package): Map<string | undefined, number> {
  return new Map(tabsOf(pack).map(({ name }, position) => [name, position]));
}

/** Keeps our active sheet active, wherever it stands in the result. */
export function followActiveSheet(
  editor: PackageEditor,
  sheets: readonly PairedSheet<BookSheet>[],
  ours: Book,
): void {
  const [root, tabs, positions] = [workbookOf(editor.pack), tabsOf(editor.pack), positionsIn(editor.pack)];
  for (const view of root.child("bookViews")?.elements() ?? []) {
    const { activeTab = "0", firstSheet } = view.attributes;
    const active = ours.sheets[Number(activeTab)];
    const followed = tabs[positions.get(sheets.find((sheet) => sheet.ours === active)?.name) ?? -1];
    const shown = followed && isVisible(followed) ? followed : tabs.find(isVisible);
    const position = String(positions.get(shown?.name) ?? 0);
    if (position !== activeTab || Number(firstSheet) >= tabs.length)
      editor.edit(view, attributeEdits(view, { activeTab: position, firstSheet: undefined }));
  }
}

/** Tables, shapes and pivot caches that both sides added may have got the same number. */
export function renumber(editor: PackageEditor, ours: Package): void {
  const { pack } = editor;
  const [graph, workbook] = [graphOf(pack), workbookOf(pack)];
  makeUnique(editor, allOnSheets(pack, "table"), "id");
  for (const drawing of allOnSheets(pack, "drawing")) {
    const shapes = drawing.descendants("xdr:cNvPr").filter((shape) => !shape.ancestor("mc:Fallback"));
    if (pack.part(drawing.source.name) !== ours.part(drawing.source.name)) makeUnique(editor, shapes, "id");
  }
  const taken = new Set<string>();
  const cacheIds = new Map<string | undefined, string>();
  for (const cache of workbook.child("pivotCaches")?.elements() ?? []) {
    let cacheId = cache.attributes.cacheId ?? "0";
    while (taken.has(cacheId)) cacheId = String(Number(cacheId) + 1);
    taken.add(cacheId);
    cacheIds.set(graph.find(workbook.source.name, cache.attributes["r:id"])?.target, cacheId);
    editor.edit(cache, attributeEdits(cache, { cacheId }));
  }
  for (const table of allOnSheets(pack, "pivotTable")) {
    const cacheId = cacheIds.get(graph.targets(table.source.name, "pivotCacheDefinition")[0]);
    if (cacheId) editor.edit(table, attributeEdits(table, { cacheId }));
  }
}

/** Excel asks to repair a workbook whose calculation chain is stale. */
export function recalculateOnLoad(editor: PackageEditor): void {
  const root = workbookOf(editor.pack);
  const [settings, flag] = [root.child("calcPr"), { fullCalcOnLoad: "1" }];
  dropCalculationChain(editor);
  editor.edit(
    root,
    settings ? attributeEdits(settings, flag) : inOrder(root, "calcPr", newElement(root, "calcPr", flag)),
  );
}
