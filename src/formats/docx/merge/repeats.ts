import type { Conflicts } from "../../../align/conflicts.ts";
import type { Three } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { makeUnique, repeatsOf } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { type PackageEditor, revised } from "../../../flow/package-editor.ts";
import { words } from "../../../flow/vocabulary.ts";
import { UserError } from "../../../support/errors.ts";
import { appending, attributeEdits, edited, removal } from "../../../xml/edits.ts";
import { mendBookmarks } from "./bookmarks.ts";
import { Inventory } from "./inventory.ts";

/** In characters of XML. */
const MOST_COPIED = 4_000_000;

const REVISIONS = words(
  "w:ins w:del w:moveFrom w:moveTo w:rPrChange w:pPrChange w:tblPrChange w:trPrChange w:tcPrChange",
);

/** Mends what putting two versions side by side leaves: repeated ids, and halves of ranges. */
export function withUniqueIds(merged: Package, packs: Three<Package>, conflicts: Conflicts): Package {
  const inventory = new Inventory(merged);
  return revised(merged, (editor) => {
    makeUnique(editor, inventory.shown("wp:docPr"), "id");
    makeUnique(editor, inventory.shown(...REVISIONS), "w:id");
    makeUnique(editor, inventory.shown("w:id"), "w:val");
    for (const element of repeatsOf(inventory.shown("w:p", "w:tr"), "w14:paraId")) {
      editor.edit(element, attributeEdits(element, { "w14:paraId": undefined, "w14:textId": undefined }));
    }
    for (const name of ["w:commentRangeStart", "w:commentRangeEnd", "w:commentReference"]) {
      for (const repeat of repeatsOf(inventory.shown(name), "w:id")) editor.edit(repeat, removal(repeat));
    }
    mendBookmarks(editor, inventory, packs, conflicts);
    for (const name of ["w:footnote", "w:endnote"]) copyNotesCitedTwice(editor, inventory, name);
  });
}

/** Word wants a note for each citation. */
function copyNotesCitedTwice(editor: PackageEditor, inventory: Inventory, name: string): void {
  const notes = new Map(inventory.entries(name).map((note) => [note.attributes["w:id"] ?? "", note]));
  const fresh = new FreshIds(notes.keys());
  let copied = 0;
  for (const citation of repeatsOf(inventory.shown(`${name}Reference`), "w:id")) {
    const note = notes.get(citation.attributes["w:id"] ?? "");
    if (!note) continue;
    copied += note.end - note.start;
    if (copied > MOST_COPIED) throw new UserError("a note is cited too often to give each citation a copy");
    const id = { "w:id": fresh.like("1") };
    const withoutIds = note
      .descendants("w:p")
      .flatMap((paragraph) => attributeEdits(paragraph, { "w14:paraId": undefined }));
    editor.edit(citation, attributeEdits(citation, id));
    editor.edit(note, appending(note.root, edited(note, [...attributeEdits(note, id), ...withoutIds])));
  }
}
