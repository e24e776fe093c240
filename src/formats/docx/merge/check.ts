import { duplicateFaults } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { checkOffice } from "../../opc/merge/check.ts";
import { Inventory } from "./inventory.ts";
import { LIBRARY_KINDS } from "./libraries.ts";

export function check(pack: Package): string[] {
  const inventory = new Inventory(pack);
  const libraryFaults = LIBRARY_KINDS.flatMap((kind) => {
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
  const steps = inventory.named("w:fldChar").map(({ attributes }) => attributes["w:fldCharType"]);
  const countOf = (step: string): number => steps.filter((candidate) => candidate === step).length;
  const hasNoBlock = inventory
    .named("w:tc")
    .filter((cell) => !cell.elements().some(({ name }) => /^w:(p|sdt|customXml|altChunk)$/.test(name)));
  return [
    ...checkOffice(pack),
    ...libraryFaults,
    ...duplicateFaults(inventory.shown("wp:docPr"), "id"),
    ...duplicateFaults(inventory.shown("w:bookmarkStart"), "w:name"),
    ...(countOf("begin") === countOf("end") ? [] : ["a field has lost its start or its end"]),
    ...hasNoBlock.map(() => "a table cell has no paragraph"),
    ...inventory
      .named("w:tbl")
      .filter((table) => table.descendants("w:tr").length === 0)
      .map(() => "a table has no row"),
  ];
}
