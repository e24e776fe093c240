import type { XmlElement } from "../../../xml/tree.ts";
import type { Package } from "../../common/package.ts";
import { isTrue } from "../../opc/flag.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf } from "../../opc/relationships.ts";
import { readPeople } from "../attachments.ts";
import type { Workbook } from "../cells.ts";
import { WorkbookMeaning } from "../meaning.ts";
import { NumberFormatter } from "../number-format.ts";
import { readSharedStrings } from "../strings.ts";
import { readGrid, type SheetGrid } from "./read-grid.ts";

/** A sheet as the workbook lists it. */
export interface Tab {
  readonly name: string;
  readonly entry: XmlElement;
  /** An old macro module has none. */
  readonly part: string | undefined;
}

export interface Sheet extends Tab {
  readonly root: XmlElement | undefined;
  readonly grid: SheetGrid;
}

/** One version of the workbook, as it was saved. */
export interface Book extends Workbook {
  readonly pack: Package;
  readonly root: XmlElement;
  readonly sheets: readonly Sheet[];
}

export function workbookOf(pack: Package): XmlElement {
  return pack.xml(mainPartOf(pack));
}

/** The root of the part of this kind that belongs to `owner`. */
export function ownedBy(pack: Package, owner: string | undefined, kind: string): XmlElement | undefined {
  return owner === undefined ? undefined : pack.optionalXml(graphOf(pack).targets(owner, kind)[0]);
}

export function allOwnedBy(pack: Package, owner: string, kind: string): XmlElement[] {
  return graphOf(pack)
    .targets(owner, kind)
    .flatMap((part) => pack.optionalXml(part) ?? []);
}

export function allOnSheets(pack: Package, kind: string): XmlElement[] {
  return sheetPartsOf(pack).flatMap((part) => allOwnedBy(pack, part, kind));
}

export function namesOf(pack: Package): readonly XmlElement[] {
  return workbookOf(pack).child("definedNames")?.elements() ?? [];
}

export function tabsOf(pack: Package): Tab[] {
  const root = workbookOf(pack);
  return (root.child("sheets")?.elements("sheet") ?? []).map((entry) => ({
    entry,
    name: entry.attributes.name ?? "",
    part: graphOf(pack).find(root.source.name, entry.attributes["r:id"])?.target,
  }));
}

export function isVisible({ entry }: Tab): boolean {
  return (entry.attributes.state ?? "visible") === "visible";
}

export function sheetPartsOf(pack: Package): string[] {
  return tabsOf(pack).flatMap(({ part }) => part ?? []);
}

/** By the name of the sheet. */
export function sheetRootsOf(pack: Package): Map<string, XmlElement> {
  return new Map(
    tabsOf(pack).flatMap(({ name, part }) => (part === undefined ? [] : [[name, pack.xml(part)]])),
  );
}

export function readBook(pack: Package): Book {
  const [meaning, root] = [new WorkbookMeaning(pack), workbookOf(pack)];
  const workbook: Workbook = {
    meaning,
    strings: readSharedStrings(meaning),
    numbers: new NumberFormatter(isTrue(root.child("workbookPr")?.attributes.date1904)),
    people: readPeople(meaning),
  };
  const sheets = tabsOf(pack).map((tab) => {
    const sheet = tab.part === undefined ? undefined : pack.xml(tab.part);
    return { ...tab, root: sheet, grid: readGrid(tab.name, sheet, workbook) };
  });
  return { ...workbook, pack, root, sheets };
}
