import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import type { PlannedCell, PlannedRow, WorkbookPlan } from "../../../sheet/model.ts";
import { gridsOf, orderSheets, type PairedSheet, pairSheets } from "../../../sheet/pair-sheets.ts";
import { planWorkbook } from "../../../sheet/plan/plan-workbook.ts";
import { type DefinedName, judgeResults, type StoredResults } from "../../../sheet/results.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { toA1 } from "../formula.ts";
import { type CellSource, OdsGrid, resultOf } from "../grid.ts";
import { CalcMergeMeaning, GridMeaning, spreadsheetIn } from "../meaning.ts";
import { CONTENT } from "../names.ts";
import { isGridPart, type KnownRows, type ScannedContent, scanContent } from "../scan.ts";
import { GridStyles } from "../styles/grid-styles.ts";

export interface OdsSheet {
  readonly name: string;
  readonly grid: OdsGrid;
  /** Its place among the sheets of its version. */
  readonly index: number;
}

export interface PlannedWorkbook {
  readonly contents: Three<ScannedContent>;
  /** In the order of the result. */
  readonly sheets: readonly PairedSheet<OdsSheet>[];
  readonly plan: WorkbookPlan<CellSource, XmlElement>;
  readonly results: StoredResults<CellSource>;
}

export function spreadsheetOf(pack: Package): XmlElement {
  return spreadsheetIn(pack.xml(CONTENT));
}

/** Reads three versions, pairs their sheets, and plans their merge. */
export function planSheets(packs: Three<Package>, known: KnownRows, conflicts: Conflicts): PlannedWorkbook {
  const meanings = mapThree(packs, (pack) => new GridMeaning(pack));
  const contents = mapThree(meanings, (meaning) => scanContent(meaning, known));
  const versions = mapThree(contents, ({ root, sheets }, version) => {
    const styles = new GridStyles(root, meanings[version]);
    return sheets.map((sheet, index): OdsSheet => {
      const grid = new OdsGrid(sheet, styles);
      return { name: grid.name, grid, index };
    });
  });
  const paired = pairSheets(
    versions,
    { settingsOf: ({ grid }, version) => settingsOf(grid.sheet.table, packs[version]) },
    conflicts,
  );
  const sheets = orderSheets(versions, paired, conflicts);
  const grids = gridsOf<CellSource, XmlElement>(sheets);
  const plan = planWorkbook(grids, conflicts);
  const names = mapThree(contents, ({ root }) => namesIn(root));
  const tables = mapThree(contents, () => []);
  return {
    contents,
    sheets,
    plan,
    results: judgeResults({ sheets: grids, plan, names, tables, resultOf }, conflicts),
  };
}

function settingsOf(table: XmlElement, pack: Package): string {
  const meaning = new CalcMergeMeaning(pack);
  return meaning.keyWith(table, (child) => (isGridPart(child) ? "" : meaning.keyOf(child)));
}

/** A formula can use a database range as it does a name. */
function namesIn(root: XmlElement): DefinedName[] {
  const kinds = ["table:named-range", "table:named-expression", "table:database-range"];
  return spreadsheetIn(root)
    .descendantsNamed(kinds)
    .map((element) => {
      const { attributes } = element;
      const range = attributes["table:cell-range-address"] ?? attributes["table:target-range-address"];
      return {
        name: attributes["table:name"] ?? "",
        sheet: element.ancestor("table:table")?.attributes["table:name"],
        formula: toA1(attributes["table:expression"] ?? `[${range}]`),
      };
    });
}

export type MergedCell = PlannedCell<CellSource>;

export type MergedRow = PlannedRow<CellSource, XmlElement>;
