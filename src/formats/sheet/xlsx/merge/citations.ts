import { mapThree, otherSide, SIDES, type Three, winnerOf } from "../../../../align/three.ts";
import type { Package } from "../../../common/package.ts";
import type { Conflicts } from "../../../merge/conflicts.ts";
import { graphOf } from "../../../opc/relationships.ts";
import { isSameFormula } from "../../merge/translation.ts";
import { type Book, tabsOf, workbookOf } from "./book.ts";
import { spellAddress } from "./places.ts";
import type { Layout } from "./sheets.ts";

const STRING = /"[^"]*"/g;
/** A table's column or another workbook in brackets, or a word that is no function or sheet. */
const CITATION = /\[@?([^[\]]*)\]|([\p{L}\p{N}_.\\]+)(?![\p{L}\p{N}_.\\(!])/gu;

/** What formulas can cite by name, in lower case: names, tables, and columns in brackets. */
function namesIn(pack: Package): Set<string> {
  const tables = tabsOf(pack)
    .flatMap(({ part }) => (part === undefined ? [] : graphOf(pack).targets(part, "table")))
    .map((part) => pack.xml(part));
  const names = [
    ...(workbookOf(pack).child("definedNames")?.elements() ?? []).map(({ attributes }) => attributes.name),
    ...tables.map(({ attributes }) => attributes.displayName),
    ...tables
      .flatMap((table) => table.descendants("tableColumn"))
      .map(({ attributes }) => `[${attributes.name}]`),
  ];
  return new Set(names.map((name) => name?.toLowerCase() ?? ""));
}

/** The workbooks that formulas cite as `[1]`, `[2]` and so on. */
function linksIn(pack: Package): string[] {
  const [graph, root] = [graphOf(pack), workbookOf(pack)];
  return (root.child("externalReferences")?.elements() ?? []).map(({ attributes }) => {
    const part = graph.find(root.source.name, attributes["r:id"])?.target ?? "";
    return graph.from(part)[0]?.target.replace(/^.*[\\/]/, "") ?? "";
  });
}

/** Reports each cell of one side that cites a name, a table, a link or cell metadata that the other side took away. */
export function reportStaleCitations(
  merged: Package,
  books: Three<Book>,
  layout: Layout,
  conflicts: Conflicts,
): void {
  const [names, links] = [namesIn(merged), linksIn(merged)];
  const metadata = mapThree(books, ({ meaning, root }) =>
    meaning.graph
      .targets(root.source.name, "sheetMetadata")
      .map((part) => meaning.partKey(part))
      .join(),
  );
  const mergedMetadata = metadata[winnerOf(metadata) ?? conflicts.favoured ?? "ours"];
  for (const side of SIDES) {
    const { pack } = books[side];
    const gone = new Set([
      ...[...namesIn(pack)].filter((name) => !names.has(name)),
      ...linksIn(pack).flatMap((link, index) => (link === links[index] ? [] : `[${index + 1}]`)),
    ]);
    const hasStaleMetadata = metadata[side] !== mergedMetadata;
    if (gone.size === 0 && !hasStaleMetadata) continue;
    layout.plan.sheets.forEach((plan, number) => {
      for (const { start: row, cells: inRow } of plan?.rows ?? []) {
        for (const { start: column, cells, from, formula = "" } of inRow) {
          const [own, other] = [cells[side], cells[otherSide(side)]];
          const isCommon = own?.content === other?.content && isSameFormula(own?.formula, other?.formula);
          if (from.content !== side || isCommon) continue;
          const { cm, vm } = own?.source.element?.attributes ?? {};
          const lost =
            hasStaleMetadata && (cm || vm)
              ? "its metadata"
              : citationsIn(formula).find((name) => gone.has(name));
          if (!lost) continue;
          const values = { [side]: `=${formula}`, [otherSide(side)]: `(removed or renamed ${lost})` };
          conflicts.settle(
            `${layout.sheets[number]?.name}!${spellAddress({ row, column })}`,
            values.ours,
            values.theirs,
          );
        }
      }
    });
  }
}

function citationsIn(formula: string): string[] {
  const matches = formula.replace(STRING, "").toLowerCase().matchAll(CITATION);
  return Array.from(matches, ([, bracketed, word]) => word ?? `[${bracketed}]`);
}
