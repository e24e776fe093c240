// Reads each version of a workbook for the merge, and finds its parts.
import type { Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { newContent } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf } from "../../opc/relationships.ts";
import { readGrid, type SheetGrid, type SheetReading } from "../grid.ts";
import { WorkbookMeaning } from "../meaning.ts";
import { readWorkbook, type Workbook } from "../workbook.ts";

/** A sheet as the workbook lists it. */
export interface Tab {
  readonly name: string;
  readonly entry: XmlElement;
  /** An old macro module has none. */
  readonly part: string | undefined;
}

export interface BookSheet extends Tab {
  /** Without its rows. */
  readonly root: XmlElement | undefined;
  readonly grid: SheetGrid;
  /** What `sheetData` held after its last row. */
  readonly trail: string;
}

/** One version of the workbook, as it was saved. */
export interface Book extends Workbook {
  /** Its sheets have no rows, so no step of the merge pays for them but those that use the grids. */
  readonly pack: Package;
  readonly root: XmlElement;
  readonly sheets: readonly BookSheet[];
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

export function readBooks(packs: Three<Package>): Three<Book> {
  const base = readBook(packs.base, undefined);
  return { base, ours: readBook(packs.ours, base), theirs: readBook(packs.theirs, base) };
}

function readBook(saved: Package, base: Book | undefined): Book {
  const workbook = readWorkbook(saved);
  const earlier = new Map(base?.sheets.map(({ name, grid }) => [name, { grid, workbook: base }]));
  const readings = new Map<number, SheetReading>();
  const pack = revised(saved, (editor) => {
    for (const [number, { name, part }] of tabsOf(saved).entries()) {
      if (part === undefined) continue;
      const reading = readGrid(name, part, workbook, { earlier: earlier.get(name) });
      if (!reading.isInOrder) throw new Error(`the cells of the sheet ${name} are out of order`);
      const rows = reading.root.child("sheetData");
      if (rows) editor.edit(rows, newContent(rows, ""));
      readings.set(number, reading);
    }
  });
  const sheets = tabsOf(pack).map((tab, number): BookSheet => {
    const { grid = { name: tab.name, rows: [], columns: [] }, trail = "" } = readings.get(number) ?? {};
    return { ...tab, root: tab.part === undefined ? undefined : pack.xml(tab.part), grid, trail };
  });
  return { ...workbook, meaning: new WorkbookMeaning(pack), pack, root: workbookOf(pack), sheets };
}
