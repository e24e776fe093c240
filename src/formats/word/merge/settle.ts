import { SIDES, type Three } from "../../../align/three.ts";
import { UserError } from "../../../support/errors.ts";
import { appending, attributeEdits, edited, insertion, newElement, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { type Draft, revised } from "../../common/draft.ts";
import type { Package } from "../../common/package.ts";
import { CHANGED, type Conflicts, DELETED } from "../../merge/conflicts.ts";
import { FreshIds } from "../../merge/fresh-ids.ts";
import type { Library } from "../../merge/library.ts";
import { makeUnique, repeatsOf } from "../../merge/unique-ids.ts";
import { Inventory } from "./inventory.ts";
import { LIBRARY_KINDS } from "./libraries.ts";

/** In characters of XML. */
const MOST_COPIED = 4_000_000;

const REVISIONS = [
  "ins",
  "del",
  "moveFrom",
  "moveTo",
  "rPrChange",
  "pPrChange",
  "tblPrChange",
  "trPrChange",
  "tcPrChange",
].map((name) => `w:${name}`);

/** Drops the notes, lists and styles that one side deleted, now that it is clear whether anything still cites them. */
export function withoutUnusedEntries(
  merged: Package,
  libraries: readonly Library[],
  packs: Three<Package>,
  conflicts: Conflicts,
): Package {
  let pack = merged;
  // Citers go first, so that what only they cited is free to go too.
  for (const library of libraries.toReversed()) {
    const isNote = LIBRARY_KINDS.find((kind) => kind === library.kind)?.isNote;
    const candidates = library.entities.filter(({ base, ours, theirs }) =>
      base ? !(ours && theirs) && (ours ?? theirs) : isNote,
    );
    if (candidates.length === 0) continue;
    const inventory = new Inventory(pack);
    const citedBefore = {
      ours: new Inventory(packs.ours).citedIds(library.kind),
      theirs: new Inventory(packs.theirs).citedIds(library.kind),
    };
    const uncited = uncitedAmong(
      new Set(candidates.map((entity) => library.resultId(entity))),
      library,
      inventory,
    );
    const unused = candidates
      .filter((entity) => uncited.has(library.resultId(entity)))
      .filter((entity) => {
        const side = entity.ours ? "ours" : "theirs";
        const entry = entity[side] as XmlElement;
        if (!entity.base) return citedBefore[side].has(library.idOf(entry));
        if (entry.attributes["w:type"]?.match(/separator|notice/i)) return false;
        if (isNote || !library.contested.includes(entity)) return true;
        const [ours, theirs] = side === "ours" ? [CHANGED, DELETED] : [DELETED, CHANGED];
        return conflicts.settle(`${entry.localName} ${library.idOf(entry)}`, ours, theirs) !== side;
      });
    const ids = new Set(unused.map((entity) => library.resultId(entity)));
    pack = revised(pack, (draft) => {
      for (const entry of inventory.entries(library.kind))
        if (ids.has(library.idOf(entry))) draft.edit(entry, removal(entry));
    });
  }
  return pack;
}

/** Those of `ids` that nothing cites, apart from one another: a style and its linked style go together. */
function uncitedAmong(ids: ReadonlySet<string>, library: Library, inventory: Inventory): ReadonlySet<string> {
  const cited = inventory.citedIds(library.kind, (citer) => {
    const holder = citer.ancestor(library.kind.entry);
    return !holder || !ids.has(library.idOf(holder));
  });
  const uncited = new Set([...ids].filter((id) => !cited.has(id)));
  return uncited.size === ids.size ? ids : uncitedAmong(uncited, library, inventory);
}

/** Mends what putting two versions side by side leaves: repeated ids, and halves of ranges. */
export function withUniqueIds(merged: Package, packs: Three<Package>, conflicts: Conflicts): Package {
  const inventory = new Inventory(merged);
  return revised(merged, (draft) => {
    makeUnique(draft, inventory.shown("wp:docPr"), "id");
    makeUnique(draft, inventory.shown(...REVISIONS), "w:id");
    makeUnique(draft, inventory.shown("w:id"), "w:val");
    for (const element of repeatsOf(inventory.shown("w:p", "w:tr"), "w14:paraId")) {
      draft.edit(element, attributeEdits(element, { "w14:paraId": undefined, "w14:textId": undefined }));
    }
    for (const name of ["w:commentRangeStart", "w:commentRangeEnd", "w:commentReference"]) {
      for (const repeat of repeatsOf(inventory.shown(name), "w:id")) draft.edit(repeat, removal(repeat));
    }
    mendBookmarks(draft, inventory, packs, conflicts);
    for (const name of ["w:footnote", "w:endnote"]) copyNotesCitedTwice(draft, inventory, name);
  });
}

function mendBookmarks(
  draft: Draft,
  inventory: Inventory,
  packs: Three<Package>,
  conflicts: Conflicts,
): void {
  const [starts = [], ends = []] = ["w:bookmarkStart", "w:bookmarkEnd"].map((name) => inventory.shown(name));
  const placeOf = ({ source, attributes }: XmlElement): string => `${source.name} ${attributes["w:id"]}`;
  // LibreOffice writes some names twice. That is not the merge's doing, so those stay.
  const inherited = SIDES.flatMap((side) =>
    repeatsOf(new Inventory(packs[side]).shown("w:bookmarkStart"), "w:name"),
  );
  const inheritedNames = new Set(inherited.map(({ attributes }) => attributes["w:name"]));
  const repeats = new Set(
    repeatsOf(starts, "w:name").filter(({ attributes }) => !inheritedNames.has(attributes["w:name"])),
  );
  const waiting = new Map(
    starts.filter((start) => !repeats.has(start)).map((start) => [placeOf(start), start]),
  );
  for (const repeat of repeats) {
    const name = repeat.attributes["w:name"] ?? "";
    // Word's own bookmarks start with an underscore, and a marked conflict repeats those in it.
    if (!name.startsWith("_") && conflicts.list.length === 0)
      conflicts.settle(`bookmark ${name}`, "(at one place)", "(at another)");
    draft.edit(repeat, removal(repeat));
  }
  for (const end of ends) if (!waiting.delete(placeOf(end))) draft.edit(end, removal(end));
  for (const start of waiting.values()) {
    draft.edit(
      start,
      insertion(start.end, newElement(start, "w:bookmarkEnd", { "w:id": start.attributes["w:id"] })),
    );
  }
}

/** Word wants a note for each citation. */
function copyNotesCitedTwice(draft: Draft, inventory: Inventory, name: string): void {
  const notes = new Map(
    inventory
      .named(name)
      .filter(({ parent, root }) => parent === root)
      .map((note) => [note.attributes["w:id"] ?? "", note]),
  );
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
    draft.edit(citation, attributeEdits(citation, id));
    draft.edit(note, appending(note.root, edited(note, [...attributeEdits(note, id), ...withoutIds])));
  }
}
