import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { type DefinedName, judgeResults, type StoredResults, type Table } from "../../../sheet/results.ts";
import type { CellSource } from "../cells.ts";
import { unescapeText } from "../strings.ts";
import { allOwnedBy, type Book, namesOf, tabsOf } from "./book.ts";
import type { Layout } from "./sheets.ts";

export function storedResultsOf(
  books: Three<Book>,
  { sheets, plan }: Layout,
  conflicts: Conflicts,
): StoredResults<CellSource> {
  return judgeResults(
    {
      sheets: sheets.map(({ base, ours, theirs, name }) => ({
        grids: { base: base?.grid, ours: ours?.grid, theirs: theirs?.grid },
        name,
      })),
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
