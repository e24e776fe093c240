// The check of a merged workbook. The way in is `check`; check-cells.ts and excel-rules.ts have more of its rules.
import { duplicateFaults } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { parseRange } from "../../../sheet/address.ts";
import { cached } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { checkOffice } from "../../opc/merge/check.ts";
import { graphOf } from "../../opc/relationships.ts";
import { allOwnedBy, isVisible, namesOf, ownedBy, sheetPartsOf, tabsOf } from "./book.ts";
import { CellCheck } from "./check-cells.ts";
import { faultsOf, viewOf } from "./excel-rules.ts";
import { shapeIdsIn } from "./note-boxes.ts";
import { haveOverlap } from "./ranges.ts";

/** The faults for which Excel would offer to repair a workbook. */
export function check(pack: Package): string[] {
  const cells = new CellCheck(pack);
  const sheets = sheetPartsOf(pack).filter((part) => pack.part(part));
  const read = new Map<string, ReturnType<CellCheck["readSheet"]>>();
  const readSheet = (part: string): ReturnType<CellCheck["readSheet"]> =>
    cached(read, part, () => cells.readSheet(part, allOwnedBy(pack, part, "table")));
  const sheetFaults = [
    ...sheets.flatMap((part) => checkSheet(pack, part, readSheet(part))),
    ...faultsOf(viewOf(pack, (part) => readSheet(part).root)).map(({ text }) => text),
  ];
  const tabs = tabsOf(pack);
  const names = namesOf(pack).map(({ attributes }) => attributes);
  const tables = sheets.flatMap((part) => allOwnedBy(pack, part, "table"));
  return [
    ...checkOffice(pack),
    ...cells.faults,
    ...sheetFaults,
    ...faultsAmong({
      "two sheets have the same name": hasRepeats(tabs.map(({ name }) => name)),
      "a name is defined twice": hasRepeats(names.map(({ localSheetId, name }) => `${localSheetId} ${name}`)),
      "a name's sheet is missing": names.some(({ localSheetId = 0 }) => !tabs[Number(localSheetId)]),
      "no sheet is visible": !tabs.some(isVisible),
    }),
    ...duplicateFaults(
      tabs.map(({ entry }) => entry),
      "sheetId",
    ),
    ...duplicateFaults(tables, "id"),
  ];
}

function checkSheet(
  pack: Package,
  part: string,
  { root, arrays }: ReturnType<CellCheck["readSheet"]>,
): string[] {
  const [tables = [], pivots = []] = ["table", "pivotTable"].map((kind) => allOwnedBy(pack, part, kind));
  const merges = root.child("mergeCells")?.elements() ?? [];
  const locations = pivots.flatMap((pivot) => pivot.child("location") ?? []);
  const drawings = graphOf(pack)
    .targets(part, "vmlDrawing")
    .flatMap((name) => pack.part(name) ?? []);
  const shapes = new Set(drawings.flatMap(({ data }) => shapeIdsIn(data)));
  const hasShape = ({ attributes }: XmlElement): boolean => shapes.has(Number(attributes.shapeId));
  return [
    ...faultsAmong({
      "merged cells overlap": haveOverlap(merges),
      "a pivot table overlaps another table": locations.length > 0 && haveOverlap([...tables, ...locations]),
      "array formulas overlap": haveOverlap(arrays),
      "a control has no shape": !root.descendants("control").every(hasShape),
    }),
    ...tables.flatMap((table) => (columnsFit(table) ? [] : "a table's columns do not fit it")),
    ...pivots.flatMap((pivot) => (fitsItsCache(pivot, pack) ? [] : "a pivot table does not fit its data")),
    ...duplicateFaults(ownedBy(pack, part, "comments")?.descendants("comment") ?? [], "ref"),
  ];
}

function columnsFit(table: XmlElement): boolean {
  const names = table.descendants("tableColumn").map(({ attributes }) => attributes.name);
  return !hasRepeats(names) && names.length === parseRange(table.attributes.ref)?.columns;
}

function fitsItsCache(pivot: XmlElement, pack: Package): boolean {
  const caches = allOwnedBy(pack, pivot.source.name, "pivotCacheDefinition");
  const [cached, used] = [caches[0]?.descendants("cacheField") ?? [], pivot.descendants("pivotField")];
  const usesKnownItems = (field: XmlElement, index: number): boolean => {
    const items = cached[index]?.child("fieldGroup", "groupItems") ?? cached[index]?.child("sharedItems");
    const count = items?.elements().length ?? 0;
    return field.descendants("item").every(({ attributes: { x } }) => x === undefined || Number(x) < count);
  };
  return caches.length === 1 && used.length === cached.length && used.every(usesKnownItems);
}

function faultsAmong(findings: Readonly<Record<string, boolean>>): string[] {
  return Object.keys(findings).filter((fault) => findings[fault]);
}

function hasRepeats(names: readonly (string | undefined)[]): boolean {
  return new Set(names.map((name) => name?.toLowerCase())).size < names.length;
}
