import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import type { WorkbookPlan } from "../../../sheet/model.ts";
import { gridsOf, type PairedSheet, pairSheets } from "../../../sheet/pair-sheets.ts";
import { planWorkbook } from "../../../sheet/plan/plan-workbook.ts";
import { type DefinedName, judgeResults, type StoredResults, type Table } from "../../../sheet/results.ts";
import type { CellSource } from "../cells.ts";
import type { LineSource } from "../lines.ts";
import { unescapeText } from "../strings.ts";
import type { Book, BookSheet } from "./book.ts";
import { allOwnedBy, namesOf, tabsOf } from "./book.ts";

export interface PlannedSheets {
  readonly sheets: readonly PairedSheet<BookSheet>[];
  readonly plan: WorkbookPlan<CellSource, LineSource>;
}

/** Decides which sheets the result has and under what names, and plans their cells. */
export function planSheets(books: Three<Book>, conflicts: Conflicts): PlannedSheets {
  const sheets = pairSheets(
    mapThree(books, (book) => book.sheets),
    {
      idOf: ({ entry, root }) => `${root?.name} ${entry.attributes.sheetId}`,
      settingsOf: (sheet, version) => settingsOf(sheet, books[version]),
    },
    conflicts,
  );
  return { sheets, plan: planWorkbook(gridsOf(sheets), conflicts) };
}

/** Stands for all of a sheet but its name and its cells. */
function settingsOf({ entry, root }: BookSheet, { meaning }: Book): string {
  if (!root) return "";
  const own = meaning.keyWith(root, (child) => (child.name === "sheetData" ? "" : meaning.keyOf(child)));
  const pivots = meaning.graph.targets(root.source.name, "pivotTable").map((part) => meaning.partKey(part));
  return [entry.attributes.state, own, ...pivots].join();
}

export function storedResultsOf(
  books: Three<Book>,
  { sheets, plan }: PlannedSheets,
  conflicts: Conflicts,
): StoredResults<CellSource> {
  return judgeResults(
    {
      sheets: gridsOf(sheets),
      plan,
      names: mapThree(books, ({ pack }) => definedNamesOf(pack)),
      tables: mapThree(books, ({ pack }) => tablesOf(pack)),
      resultOf: ({ source }) => source.result,
    },
    conflicts,
  );
}

function definedNamesOf(pack: Package): DefinedName[] {
  const tabs = tabsOf(pack);
  return namesOf(pack).map(({ attributes: { name = "", localSheetId }, text }) => ({
    name,
    sheet: tabs[Number(localSheetId)]?.name,
    formula: text,
  }));
}

function tablesOf(pack: Package): Table[] {
  return tabsOf(pack).flatMap(({ name: sheet, part }) =>
    (part === undefined ? [] : allOwnedBy(pack, part, "table")).map((table) => ({
      name: table.attributes.displayName ?? "",
      sheet,
      formula: table.attributes.ref ?? "",
      columns: (table.child("tableColumns")?.elements("tableColumn") ?? []).map(({ attributes }) =>
        unescapeText(attributes.name ?? ""),
      ),
    })),
  );
}
