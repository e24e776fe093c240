import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import type { WorkbookPlan } from "../../../sheet/model.ts";
import { gridsOf, type PairedSheet, pairSheets } from "../../../sheet/pair-sheets.ts";
import { planWorkbook } from "../../../sheet/plan/plan-workbook.ts";
import type { CellSource } from "../cells.ts";
import type { LineSource } from "../lines.ts";
import type { Book, Sheet } from "./book.ts";

export type MergedSheet = PairedSheet<Sheet>;

export interface Layout {
  readonly sheets: readonly MergedSheet[];
  readonly plan: WorkbookPlan<CellSource, LineSource>;
}

/** Decides which sheets the result has and under what names, and plans their cells. */
export function layOut(books: Three<Book>, conflicts: Conflicts): Layout {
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
function settingsOf({ entry, root }: Sheet, { meaning }: Book): string {
  if (!root) return "";
  const own = meaning.keyWith(root, (child) => (child.name === "sheetData" ? "" : meaning.keyOf(child)));
  const pivots = meaning.graph.targets(root.source.name, "pivotTable").map((part) => meaning.partKey(part));
  return [entry.attributes.state, own, ...pivots].join();
}
