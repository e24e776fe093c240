import { type Conflicts, DELETED } from "../../../align/conflicts.ts";
import { type Entity, soleKeeperOf } from "../../../align/entities.ts";
import { mapSides, type Three } from "../../../align/three.ts";
import type { Library } from "../../../flow/merge/library.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { Inventory } from "./inventory.ts";
import { isNoteKind } from "./libraries.ts";

/** Drops the notes, lists or styles that one side deleted, now that it is clear whether anything still cites them. */
export function withoutUnusedEntries(
  merged: Package,
  library: Library,
  packs: Three<Package>,
  conflicts: Conflicts,
): Package {
  const isNote = isNoteKind(library.kind);
  // A new note may have lost its citation to a conflict.
  const candidates = library.entities.filter((entity) => (entity.base ? soleKeeperOf(entity) : isNote));
  if (candidates.length === 0) return merged;
  const citedBefore = mapSides((side) => new Inventory(packs[side]).citedIds(library.kind));

  function mayGo(entity: Entity<XmlElement>): boolean {
    const keeper = entity.ours ? "ours" : "theirs";
    const entry = entity[keeper] as XmlElement;
    if (!entity.base) return citedBefore[keeper].has(library.idOf(entry));
    if (/separator|notice/i.test(entry.attributes["w:type"] ?? "")) return false;
    // An edit to a deleted note has already conflicted, at its citation. No reader sees an unused list.
    if (library.kind.entry !== "w:style" || !library.contested.has(entity)) return true;
    const { ours, theirs } = mapSides((side) => (side === keeper ? "(edited its definition)" : DELETED));
    return conflicts.decide(`style ${library.idOf(entry)}`, ours, theirs) !== keeper;
  }

  const idsOf = (entities: readonly Entity<XmlElement>[]): Set<string> =>
    new Set(entities.map((entity) => library.resultId(entity)));
  const inventory = new Inventory(merged);
  const uncited = uncitedAmong(idsOf(candidates), library, inventory);
  const unused = idsOf(candidates.filter((entity) => uncited.has(library.resultId(entity)) && mayGo(entity)));
  return revised(merged, (editor) => {
    for (const entry of inventory.entries(library.kind.entry))
      if (unused.has(library.idOf(entry))) editor.edit(entry, removal(entry));
  });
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
