import { type Conflicts, DELETED } from "../../../align/conflicts.ts";
import { type Entity, soleKeeperOf } from "../../../align/entities.ts";
import { mapSides, type Three } from "../../../align/three.ts";
import type { DefinitionList } from "../../../flow/merge/definitions.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { isNoteKind } from "./definitions.ts";
import { Inventory } from "./inventory.ts";

/** Drops the notes, lists or styles that one side deleted, now that it is clear whether anything still cites them. */
export function withoutUnusedEntries(
  merged: Package,
  definitions: DefinitionList,
  packs: Three<Package>,
  conflicts: Conflicts,
): Package {
  const isNote = isNoteKind(definitions.kind);
  // A new note may have lost its citation to a conflict.
  const candidates = definitions.entities.filter((entity) => (entity.base ? soleKeeperOf(entity) : isNote));
  if (candidates.length === 0) return merged;
  const citedBefore = mapSides((side) => new Inventory(packs[side]).citedIds(definitions.kind));

  function mayGo(entity: Entity<XmlElement>): boolean {
    const keeper = entity.ours ? "ours" : "theirs";
    const entry = entity[keeper] as XmlElement;
    if (!entity.base) return citedBefore[keeper].has(definitions.idOf(entry));
    if (/separator|notice/i.test(entry.attributes["w:type"] ?? "")) return false;
    // An edit to a deleted note has already conflicted, at its citation. No reader sees an unused list.
    if (definitions.kind.entry !== "w:style" || !definitions.editedAndDeleted.has(entity)) return true;
    const { ours, theirs } = mapSides((side) => (side === keeper ? "(edited its definition)" : DELETED));
    return conflicts.decide(`style ${definitions.idOf(entry)}`, ours, theirs) !== keeper;
  }

  const idsOf = (entities: readonly Entity<XmlElement>[]): Set<string> =>
    new Set(entities.map((entity) => definitions.resultId(entity)));
  const inventory = new Inventory(merged);
  const uncited = uncitedAmong(idsOf(candidates), definitions, inventory);
  const unused = idsOf(
    candidates.filter((entity) => uncited.has(definitions.resultId(entity)) && mayGo(entity)),
  );
  return revised(merged, (editor) => {
    for (const entry of inventory.entries(definitions.kind.entry))
      if (unused.has(definitions.idOf(entry))) editor.edit(entry, removal(entry));
  });
}

/** Those of `ids` that nothing cites, apart from one another: a style and its linked style go together. */
function uncitedAmong(
  ids: ReadonlySet<string>,
  definitions: DefinitionList,
  inventory: Inventory,
): ReadonlySet<string> {
  const cited = inventory.citedIds(definitions.kind, (citer) => {
    const holder = citer.ancestor(definitions.kind.entry);
    return !holder || !ids.has(definitions.idOf(holder));
  });
  const uncited = new Set([...ids].filter((id) => !cited.has(id)));
  return uncited.size === ids.size ? ids : uncitedAmong(uncited, definitions, inventory);
}
