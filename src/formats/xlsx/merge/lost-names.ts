import type { Conflicts } from "../../../align/conflicts.ts";
import { mapSides, mapThree, otherSide, SIDES, type Side, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { spellAddress } from "../../../sheet/address.ts";
import { isSameFormula } from "../../../sheet/plan/translation.ts";
import { LOST_REFERENCE } from "../../../sheet/references.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { graphOf } from "../../opc/relationships.ts";
import { FORMULA_HOLDERS } from "../facts.ts";
import { WorkbookMeaning } from "../meaning.ts";
import { allOnSheets, type Book, namesOf, sheetRootsOf, workbookOf } from "./book.ts";
import { placeInWorkbook } from "./describe.ts";
import type { PlannedSheets } from "./plan-sheets.ts";
import type { MergedCell } from "./write-cell.ts";

const STRING = /"[^"]*"/g;
/** A table's column or another workbook in brackets, or a word that is no function or sheet. */
const NAME = /\[@?([^[\]]*)\]|([\p{L}\p{N}_.\\]+)(?![\p{L}\p{N}_.\\(!])/gu;

export interface MergeInputs {
  readonly books: Three<Book>;
  /** With the result's addresses, and no cells. */
  readonly packs: Three<Package>;
  readonly planned: PlannedSheets;
  readonly conflicts: Conflicts;
}

/**
 * Reports each formula of one side that refers to a name, a table, a link or cell metadata that the other side took away.
 * Returns the tables and columns that are gone.
 */
export function reportLostNames(
  merged: Package,
  { books, packs, planned, conflicts }: MergeInputs,
): Set<string> {
  const lostTables = new Set<string>();
  const metadata = mapThree(books, ({ meaning }) => metadataOf(meaning));
  const mergedMetadata = metadataOf(new WorkbookMeaning(merged));
  for (const side of SIDES) {
    const gone = goneFrom(books[side].pack, merged);
    for (const name of tableNamesOf(books[side].pack)) if (gone.has(name)) lostTables.add(name);
    const hasStaleMetadata = metadata[side] !== mergedMetadata;
    if (gone.size === 0 && !hasStaleMetadata) continue;
    const report = (place: string, formula: string, usesStaleMetadata = false): void => {
      const lost = usesStaleMetadata ? "its metadata" : namesUsedIn(formula).find((name) => gone.has(name));
      if (!lost) return;
      const values = mapSides((one) => (one === side ? `=${formula}` : `(removed or renamed ${lost})`));
      const outcome = lostTables.has(lost)
        ? `the formula has ${LOST_REFERENCE} in its place`
        : "the formula stays";
      if (conflicts.raise({ place, ...values, isMarked: false, outcome }))
        conflicts.notices.push(`${place} still needs ${lost}, which is gone: ${outcome}.`);
    };

    for (const { place, cell } of ownCells(planned, side)) {
      const { cm, vm } = cell.cells[side]?.source.element?.attributes ?? {};
      report(place, cell.formula ?? "", hasStaleMetadata && Boolean(cm || vm));
    }
    const common = new Set(formulasOutsideCells(packs[otherSide(side)]).map(({ text }) => text));
    for (const formula of formulasOutsideCells(merged))
      if (!common.has(formula.text)) report(placeInWorkbook(formula, merged), formula.text);
  }
  return lostTables;
}

function metadataOf(meaning: WorkbookMeaning): string {
  const parts = meaning.graph.targets(workbookOf(meaning.pack).source.name, "sheetMetadata");
  return parts.map((part) => meaning.partKey(part)).join();
}

/** What the formulas of one side could name, and those of the result cannot. */
function goneFrom(side: Package, merged: Package): Set<string> {
  const [names, links] = [new Set(usableNames(merged)), linksIn(merged)];
  return new Set([
    ...usableNames(side).filter((name) => !names.has(name)),
    ...linksIn(side).flatMap((link, index) => (link === links[index] ? [] : `[${index + 1}]`)),
  ]);
}

/** In lower case. */
function usableNames(pack: Package): string[] {
  return [
    ...namesOf(pack).map(({ attributes }) => attributes.name?.toLowerCase() ?? ""),
    ...tableNamesOf(pack),
  ];
}

/** In lower case: tables, and columns in brackets. */
function tableNamesOf(pack: Package): string[] {
  const tables = allOnSheets(pack, "table");
  const columns = tables.flatMap((table) => table.descendants("tableColumn"));
  return [
    ...tables.map(({ attributes }) => attributes.displayName ?? ""),
    ...columns.map(({ attributes }) => `[${attributes.name}]`),
  ].map((name) => name.toLowerCase());
}

/** The workbooks that formulas refer to as `[1]`, `[2]` and so on. */
function linksIn(pack: Package): string[] {
  const [graph, root] = [graphOf(pack), workbookOf(pack)];
  return (root.child("externalReferences")?.elements() ?? []).map(({ attributes }) => {
    const part = graph.find(root.source.name, attributes["r:id"])?.target ?? "";
    return graph.from(part)[0]?.target.replace(/^.*[\\/]/, "") ?? "";
  });
}

/** The cells of the result whose content only this side has. */
function* ownCells(
  { sheets, plan }: PlannedSheets,
  side: Side,
): Generator<{ place: string; cell: MergedCell }> {
  for (const [number, { name }] of sheets.entries()) {
    for (const { start: row, cells } of plan.sheets[number]?.rows ?? []) {
      for (const cell of cells) {
        const { ours, theirs } = cell.cells;
        const isCommon = ours?.content === theirs?.content && isSameFormula(ours?.formula, theirs?.formula);
        if (cell.from.content === side && !isCommon)
          yield { place: `${name}!${spellAddress({ row, column: cell.start })}`, cell };
      }
    }
  }
}

/** Those of names, validations and conditional formats. */
function formulasOutsideCells(pack: Package): XmlElement[] {
  const elements = [workbookOf(pack), ...sheetRootsOf(pack).values()].flatMap((root) => root.descendants());
  return elements.filter(
    (element) => FORMULA_HOLDERS.has(element.localName) && element.elements().length === 0,
  );
}

function namesUsedIn(formula: string): string[] {
  const matches = formula.replace(STRING, "").toLowerCase().matchAll(NAME);
  return Array.from(matches, ([, bracketed, word]) => word ?? `[${bracketed}]`);
}
