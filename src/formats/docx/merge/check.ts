// The faults that a merge could give a Word document.
import { duplicateFaults } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { checkOffice } from "../../opc/merge/check.ts";
import { DEFINITION_KINDS } from "./definitions.ts";
import { Inventory } from "./inventory.ts";
import { structureFaultsIn } from "./word-rules.ts";

export function check(pack: Package): string[] {
  const inventory = new Inventory(pack);
  const definitionFaults = DEFINITION_KINDS.flatMap((kind) => {
    const entries = inventory.entries(kind.entry);
    const ids = new Set(entries.map(({ attributes }) => attributes[kind.id]));
    // List 0 means no list.
    const dangling = [...inventory.citedIds(kind)].filter(
      (id) => !ids.has(id) && !(kind.entry === "w:num" && id === "0"),
    );
    return [
      ...duplicateFaults(entries, kind.id),
      ...dangling.map(() => `the text cites a missing ${kind.entry}`),
    ];
  });
  return [
    ...checkOffice(pack),
    ...definitionFaults,
    ...duplicateFaults(inventory.shown("wp:docPr"), "id"),
    ...duplicateFaults(inventory.shown("w:bookmarkStart"), "w:name"),
    ...structureFaultsIn(pack),
  ];
}
