import type { XmlElement } from "../../../../xml/tree.ts";
import type { Package } from "../../../common/package.ts";
import { duplicateFaults } from "../../../merge/unique-ids.ts";
import { checkOffice } from "../../../opc/merge/check.ts";
import { graphOf } from "../../../opc/relationships.ts";
import { columnNumber, parseRange } from "../../address.ts";
import { listCitedBy } from "../styles.ts";
import { ownedBy, tabsOf, workbookOf } from "./book.ts";
import { shapeIdsIn } from "./note-boxes.ts";
import { type Box, boxesOf, overlap } from "./ranges.ts";

/** The faults for which Excel would offer to repair a workbook. */
export function check(pack: Package): string[] {
  const [workbook, tabs] = [workbookOf(pack), tabsOf(pack)];
  const faults = checkOffice(pack);
  const require = (isSound: boolean, fault: string): void => {
    if (!isSound) faults.push(fault);
  };
  const styles = ownedBy(pack, workbook.source.name, "styles");
  const sizes = new Map(styles?.elements().map((list) => [list.name, list.elements().length]));
  const strings = ownedBy(pack, workbook.source.name, "sharedStrings")?.elements("si").length ?? 0;
  const checkIndexes = (element: XmlElement): void => {
    for (const name in element.attributes) {
      const list = element.name === "c" ? name === "s" && "cellXfs" : listCitedBy(element, name);
      if (list) require(Number(element.attributes[name]) < (sizes.get(list) || 1), "a style is missing");
    }
    if (element.name === "v" && element.parent?.attributes.t === "s")
      require(Number(element.text) < strings, "a string is missing");
  };
  styles?.descendants().forEach(checkIndexes);

  const entries = tabs.map(({ entry }) => entry);
  const names = workbook.child("definedNames")?.elements() ?? [];
  const tables: XmlElement[] = [];
  for (const { part } of tabs) {
    if (part === undefined || !pack.part(part)) continue;
    const root = streamSheet(pack, part, checkIndexes, require);
    const own = graphOf(pack)
      .targets(part, "table")
      .map((table) => pack.xml(table));
    tables.push(...own);
    require(!haveOverlap(root.child("mergeCells")?.elements() ?? []), "merged cells overlap");
    require(!haveOverlap(own), "tables overlap");
    faults.push(...duplicateFaults(ownedBy(pack, part, "comments")?.descendants("comment") ?? [], "ref"));
    const vml = graphOf(pack)
      .targets(part, "vmlDrawing")
      .flatMap((name) => pack.part(name) ?? []);
    const shapes = new Set(vml.flatMap(({ data }) => shapeIdsIn(data)));
    for (const { attributes } of root.descendants("control"))
      require(shapes.has(Number(attributes.shapeId)), "a control has no shape");
  }
  for (const table of tables) {
    const columns = table.descendants("tableColumn").map(({ attributes }) => attributes.name);
    require(areUnique(columns) &&
      columns.length === parseRange(table.attributes.ref)?.columns, "a table's columns do not fit it");
  }
  require(areUnique(tabs.map(({ name }) => name)), "two sheets have the same name");
  require(areUnique(tables.map(({ attributes }) => attributes.displayName)), "two tables have the same name");
  require(areUnique(
    names.map(({ attributes }) => `${attributes.localSheetId} ${attributes.name}`),
  ), "a name is defined twice");
  require(names.every(
    ({ attributes }) => Number(attributes.localSheetId ?? 0) < tabs.length,
  ), "a name's sheet is missing");
  require(entries.some(
    ({ attributes }) => (attributes.state ?? "visible") === "visible",
  ), "no sheet is visible");
  return [...faults, ...duplicateFaults(entries, "sheetId"), ...duplicateFaults(tables, "id")];
}

function streamSheet(
  pack: Package,
  part: string,
  visit: (element: XmlElement) => void,
  require: (isSound: boolean, fault: string) => void,
): XmlElement {
  let [row, column] = [0, 0];
  const groups = new Set<string | undefined>();
  return pack.stream(part, (element) => {
    const { name, attributes } = element;
    visit(element);
    if (name === "c") {
      const next = columnNumber(attributes.r ?? "") || column + 1;
      require(next > column, "cells are out of order");
      column = next;
    } else if (name === "f" && attributes.t === "shared") {
      if (element.text) groups.add(attributes.si);
      require(groups.has(attributes.si), "a shared formula is missing");
    } else if (name === "row") {
      const next = Number(attributes.r) || row + 1;
      require(next > row, "rows are out of order");
      [row, column] = [next, 0];
    }
    return name === "row";
  });
}

function areUnique(names: readonly (string | undefined)[]): boolean {
  return new Set(names.map((name) => name?.toLowerCase())).size === names.length;
}

function haveOverlap(elements: readonly XmlElement[]): boolean {
  const boxes = elements.flatMap(({ attributes }) => boxesOf(attributes.ref));
  let open: Box[] = [];
  for (const box of boxes.sort((first, second) => first.top - second.top)) {
    open = open.filter(({ bottom }) => bottom > box.top);
    if (open.some((other) => overlap(box, other))) return true;
    open.push(box);
  }
  return false;
}
