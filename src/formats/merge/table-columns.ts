// Where one side inserted, deleted or moved a table's columns, the same is done to the base and to the other side.
// Their rows then line up cell by cell, also the ones that the other side added.
import { identify } from "../../align/entities.ts";
import {
  isComplete,
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Three,
  type Version,
} from "../../align/three.ts";
import { type Edit, removal, replacement } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { Draft } from "../common/draft.ts";
import type { Meaning } from "../common/meaning.ts";
import type { Package } from "../common/package.ts";

/** How a format spells its tables. */
export interface TableVocabulary {
  tablesOf(pack: Package): XmlElement[];
  rowsOf(table: XmlElement): readonly XmlElement[];
  cellsOf(row: XmlElement): readonly XmlElement[];
  /** The markup of an empty cell that looks like this one. */
  emptyCellLike(cell: XmlElement): string;
}

/** A table's rows that have a cell in every column. Rows with merged cells are left as they are. */
interface Table {
  readonly element: XmlElement;
  readonly rows: readonly (readonly XmlElement[])[];
  /** By column, its cells' texts. */
  readonly columns: readonly (readonly string[])[];
}

/** Tables in cells are done after the tables around them, since the edits of the two would overlap. */
export function withColumnsAligned(
  packs: Three<Package>,
  meaningOf: (pack: Package) => Meaning,
  vocabulary: TableVocabulary,
): Three<Package> {
  let aligned = packs;
  for (let depth = 0; vocabulary.tablesOf(aligned.base).some((table) => depthOf(table) === depth); depth++) {
    const tablesOf = (pack: Package): XmlElement[] =>
      vocabulary.tablesOf(pack).filter((table) => depthOf(table) === depth);
    aligned = alignColumns(aligned, meaningOf, { ...vocabulary, tablesOf });
  }
  return aligned;
}

function depthOf(table: XmlElement): number {
  const outer = table.parent?.ancestor(table.name);
  return outer ? depthOf(outer) + 1 : 0;
}

function alignColumns(
  packs: Three<Package>,
  meaningOf: (pack: Package) => Meaning,
  vocabulary: TableVocabulary,
): Three<Package> {
  const meanings = mapThree(packs, meaningOf);
  const tables = mapThree(packs, (pack, version) =>
    vocabulary.tablesOf(pack).map((element) => readTable(element, meanings[version], vocabulary)),
  );
  const textOf = ({ columns }: Table): string => columns.flat().join(" ");
  const drafts = mapThree(packs, (pack) => new Draft(pack));
  const changed = new Set<Version>();
  for (const versions of identify(tables, {
    passes: [textOf, { similar: textOf }],
    added: () => undefined,
  })) {
    if (!isComplete(versions)) continue;
    const origins = mapSides((side) => originsOfColumns(versions.base, versions[side]));
    const [changer, second] = SIDES.filter((side) => !isInPlace(origins[side], versions.base));
    if (!changer || second || !canFollow(versions, changer, origins[changer], meanings)) continue;
    for (const version of ["base", otherSide(changer)] as const) {
      const { element, rows } = versions[version];
      drafts[version].edit(
        element,
        rows.flatMap((cells) => rearranged(cells, origins[changer], vocabulary)),
      );
      changed.add(version);
    }
  }
  return mapThree(packs, (pack, version) => (changed.has(version) ? drafts[version].finish() : pack));
}

function readTable(element: XmlElement, meaning: Meaning, { rowsOf, cellsOf }: TableVocabulary): Table {
  const all = rowsOf(element).map(cellsOf);
  const width = all.reduce((most, cells) => Math.max(most, cells.length), 0);
  const rows = all.filter((cells) => cells.length === width);
  const columns = Array.from({ length: width }, (_, column) =>
    rows.map((cells) => meaning.textOf(cells[column] as XmlElement).trim()),
  );
  return { element, rows, columns };
}

/** For each column of `after`, the index of the old one that it is, or -1. */
function originsOfColumns(before: Table, after: Table): number[] {
  const scores = before.columns.flatMap((old, from) =>
    after.columns.map((texts, to) => {
      const present = new Set(texts);
      const shared = new Set(old.filter((text) => text && present.has(text))).size;
      return { from, to, shared, isLikely: shared * 2 >= Math.min(new Set(old).size, present.size) };
    }),
  );
  const origins = after.columns.map(() => -1);
  scores.sort(
    (left, right) =>
      right.shared - left.shared || Math.abs(left.to - left.from) - Math.abs(right.to - right.from),
  );
  for (const { from, to, shared, isLikely } of scores)
    if (shared > 0 && isLikely && origins[to] === -1 && !origins.includes(from)) origins[to] = from;
  // A column that was filled in or rewritten is still the one beside its neighbour.
  origins.forEach((origin, to) => {
    const from = to === 0 ? 0 : (origins[to - 1] ?? -1) + 1;
    const hasPlace =
      origin === -1 && origins[to - 1] !== -1 && from < before.columns.length && !origins.includes(from);
    if (hasPlace) origins[to] = from;
  });
  return origins;
}

function isInPlace(origins: readonly number[], base: Table): boolean {
  return origins.length === base.columns.length && origins.every((origin, column) => origin === column);
}

/** The other side must have changed the table, and put nothing in a column that goes. */
function canFollow(
  versions: Three<Table>,
  changer: Side,
  origins: readonly number[],
  meanings: Three<Meaning>,
): boolean {
  const other = otherSide(changer);
  if (meanings[other].keyOf(versions[other].element) === meanings.base.keyOf(versions.base.element))
    return false;
  const keysIn = (version: Version, column: number): string[] =>
    versions[version].rows.flatMap((cells, row) =>
      versions[version].columns[column]?.[row] ? meanings[version].keyOf(cells[column] as XmlElement) : [],
    );
  return versions.base.columns.every((_, column) => {
    if (origins.includes(column)) return true;
    const old = keysIn("base", column);
    return keysIn(other, column).every((key) => old.includes(key) && old.splice(old.indexOf(key), 1));
  });
}

function rearranged(
  cells: readonly XmlElement[],
  origins: readonly number[],
  { emptyCellLike }: TableVocabulary,
): Edit[] {
  const [first, ...rest] = cells;
  if (!first) return [];
  const markups = origins.map(
    (origin, column) => cells[origin]?.markup ?? emptyCellLike(cells[origins[column - 1] ?? -1] ?? first),
  );
  return [replacement(first, markups.join("")), ...rest.map(removal)];
}
