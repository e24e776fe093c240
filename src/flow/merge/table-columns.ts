// Where one side inserted, deleted or moved a table's columns, the same is done to the base and to the other side.
// Their rows then line up cell by cell, also the ones that the other side added.
import type { Conflicts } from "../../align/conflicts.ts";
import { identify } from "../../align/entities.ts";
import { mergeMoves, reordered } from "../../align/reorder.ts";
import {
  isComplete,
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Sides,
  type Three,
  VERSIONS,
  type Version,
  winnerOf,
} from "../../align/three.ts";
import { type Edit, removal, replacement } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Meaning } from "../meaning.ts";
import type { Package } from "../package.ts";
import { PackageEditor } from "../package-editor.ts";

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
  conflicts: Conflicts,
): Three<Package> {
  let aligned = packs;
  for (let depth = 0; vocabulary.tablesOf(aligned.base).some((table) => depthOf(table) === depth); depth++) {
    const tablesOf = (pack: Package): XmlElement[] =>
      vocabulary.tablesOf(pack).filter((table) => depthOf(table) === depth);
    aligned = alignColumns(aligned, meaningOf, { ...vocabulary, tablesOf }, conflicts);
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
  conflicts: Conflicts,
): Three<Package> {
  const meanings = mapThree(packs, meaningOf);
  const tables = mapThree(packs, (pack, version) =>
    vocabulary.tablesOf(pack).map((element) => readTable(element, meanings[version], vocabulary)),
  );
  const textOf = ({ columns }: Table): string => columns.flat().join(" ");
  const editors = mapThree(packs, (pack) => new PackageEditor(pack));
  const changed = new Set<Version>();
  for (const versions of identify(tables, {
    passes: [textOf, { similar: textOf }],
    added: () => undefined,
  })) {
    if (!isComplete(versions)) continue;
    const sources = mergeColumns(versions, meanings, conflicts);
    for (const version of sources ? VERSIONS : []) {
      const [{ element, rows, columns }, origins = []] = [versions[version], sources?.[version]];
      if (isInPlace(origins, columns.length)) continue;
      editors[version].edit(
        element,
        rows.flatMap((cells) => rearranged(cells, origins, vocabulary)),
      );
      changed.add(version);
    }
  }
  return mapThree(packs, (pack, version) => (changed.has(version) ? editors[version].finish() : pack));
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

function isInPlace(origins: readonly number[], width: number): boolean {
  return origins.length === width && origins.every((origin, column) => origin === column);
}

/** For each column of the result, its index in each version or -1. Undefined if the columns are to be left alone. */
function mergeColumns(
  versions: Three<Table>,
  meanings: Three<Meaning>,
  conflicts: Conflicts,
): Three<number[]> | undefined {
  const keys = mapThree(versions, ({ element }, version) => meanings[version].keyOf(element));
  if (winnerOf(keys)) return undefined;
  const indexes = mapThree(versions, ({ columns }) => [...columns.keys()]);
  const origins = mapSides((side) => originsOfColumns(versions.base, versions[side]));
  const matches = mapSides((side) =>
    Int32Array.from(indexes.base, (column) => origins[side].indexOf(column)),
  );
  // The table's own list of column widths can come from only one side.
  const [resizer = "ours", second] = SIDES.filter(
    (side) => origins[side].includes(-1) || matches[side].includes(-1),
  );
  const other = otherSide(resizer);
  if (second || losesEdit(versions, other, matches, meanings)) return undefined;

  const headings = mapSides((side) => versions[side].columns.map(([heading]) => heading).join(" | "));
  const order = mergeMoves(matches, () =>
    conflicts.decide("the order of a table's columns", headings.ours, headings.theirs),
  );
  const own = [...reordered(indexes, matches, order, () => false).items[resizer]];
  const base = own.map((column) => origins[resizer][column] ?? -1);
  const others = base.map((column) => matches[other][column] ?? -1);
  return { base, ...mapSides((side) => (side === resizer ? own : others)) };
}

/** Whether a side has put something in a column that the other deleted. */
function losesEdit(
  versions: Three<Table>,
  side: Side,
  matches: Sides<Int32Array>,
  meanings: Three<Meaning>,
): boolean {
  const keysIn = (version: Version, column: number): string[] =>
    versions[version].rows.flatMap((cells, row) =>
      versions[version].columns[column]?.[row] ? meanings[version].keyOf(cells[column] as XmlElement) : [],
    );
  return versions.base.columns.some((_, column) => {
    if (matches[otherSide(side)][column] !== -1) return false;
    const [old, keys] = [keysIn("base", column), keysIn(side, matches[side][column] ?? -1)];
    return keys.length > old.length || keys.some((key) => !old.includes(key));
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
