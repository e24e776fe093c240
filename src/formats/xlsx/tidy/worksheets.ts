import type { Package } from "../../../flow/package.ts";
import type { Part } from "../../../zip/archive.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf } from "../../opc/relationships.ts";

/** Kinds of part that hold cells too, which the rules do not rewrite. */
const OTHER_CELL_HOLDERS = /macrosheet|dialogsheet|revision/i;

/** In the order of their tabs, which a save keeps. */
export function worksheetsOf(pack: Package): Part[] {
  const [graph, workbook] = [graphOf(pack), mainPartOf(pack)];
  const tabs = pack.xml(workbook).child("sheets")?.elements("sheet") ?? [];
  const linked = new Set(graph.targets(workbook, "worksheet"));
  const listed = tabs.map((tab) => graph.find(workbook, tab.attributes["r:id"])?.target ?? "");
  const names = new Set([...listed.filter((name) => linked.has(name)), ...linked]);
  return [...names].flatMap((name) => pack.part(name) ?? []);
}

export function hasCellsElsewhere(pack: Package): boolean {
  const links = graphOf(pack).from(mainPartOf(pack));
  return links.some(({ kind }) => OTHER_CELL_HOLDERS.test(kind));
}
