// Applies excel-rules.ts and fit-table.ts to a merged workbook, before its cells are written.
import type { Conflicts } from "../../../align/conflicts.ts";
import { mapSides, type Side, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { type PackageEditor, revised } from "../../../flow/package-editor.ts";
import { swept } from "../../opc/merge/sweep.ts";
import { isVisible, tabsOf } from "./book.ts";
import {
  faultsOf,
  featuresIn,
  type PartEdits,
  setting,
  viewOf,
  type WorkbookFault,
  type WorkbookView,
} from "./excel-rules.ts";
import type { Mending } from "./fit-table.ts";
import { fitTable } from "./fit-table.ts";

/** Puts right what Excel would repair, and makes a conflict of two edits that it does not allow together. */
export function mended(merged: Package, mending: Mending): Package {
  const { packs, conflicts } = mending;
  const sides = mapSides((side) => plainViewOf(packs[side]));
  const fitted = changed(merged, (book, apply) => {
    for (const sheet of book.sheets)
      for (const table of sheet.tables) apply(fitTable(table, sheet, book.pack, sides, mending));
    apply(showOneSheet(book.pack, packs, conflicts));
  });
  // What Excel was given before and may well accept is left as it is.
  const inherited = new Set(faultsOf(sides.ours).map(identityOf));
  return changed(fitted, (book, apply) => {
    const lost = new Set<string>();
    for (const fault of faultsOf(book).filter((candidate) => !inherited.has(identityOf(candidate)))) {
      apply(fault.mend ?? []);
      if (!fault.conflict || fault.conflict.features.some(({ label }) => lost.has(label))) continue;
      const [first, second] = fault.conflict.features;
      const isFirstOurs = featuresIn(sides.ours).some(({ label }) => label === first.label);
      const [ours, theirs] = isFirstOurs ? [first, second] : [second, first];
      const loser =
        conflicts.decide(fault.conflict.place, ours.label, theirs.label) === "ours" ? theirs : ours;
      lost.add(loser.label);
      apply(loser.undo);
    }
  });
}

function identityOf({ text, mend = [], conflict }: WorkbookFault): string {
  return [text, conflict?.place, ...mend.map(({ element }) => element.markup)].join();
}

function plainViewOf(pack: Package): WorkbookView {
  return viewOf(pack, (part) => pack.xml(part));
}

function changed(
  pack: Package,
  change: (book: WorkbookView, apply: (changes: readonly PartEdits[]) => void) => void,
): Package {
  const applyTo = (editor: PackageEditor) => (changes: readonly PartEdits[]) => {
    for (const { element, edits } of changes) editor.edit(element, edits);
  };
  return swept(
    revised(pack, (editor) => change(plainViewOf(pack), applyTo(editor))),
    pack,
  );
}

/** Each side may have hidden or deleted the sheets that the other left visible. */
function showOneSheet(pack: Package, packs: Three<Package>, conflicts: Conflicts): PartEdits[] {
  const tabs = tabsOf(pack);
  if (tabs.some(isVisible)) return [];
  const shown = mapSides((side: Side) =>
    tabsOf(packs[side])
      .filter(isVisible)
      .map(({ name }) => name),
  );
  const { ours, theirs } = mapSides((side) => shown[side].join(", ") || "(a deleted sheet)");
  const names = shown[conflicts.decide("the sheets that are visible", ours, theirs)];
  const wanted = tabs.filter(({ name }) => names.includes(name));
  return (wanted.length ? wanted : tabs.slice(0, 1)).map(({ entry }) => setting(entry, { state: undefined }));
}
