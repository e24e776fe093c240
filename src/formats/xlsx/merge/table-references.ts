// Formulas name a table and its columns, as in `Costs[Price]`. Excel rewrites them when either is renamed, and
// repairs a workbook in which one names what is not there.
import { mapThree, otherSide, SIDES, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { type PackageEditor, revised } from "../../../flow/package-editor.ts";
import { LOST_REFERENCE } from "../../../sheet/references.ts";
import { attributeEdits, newContent, removal } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { FORMULA_HOLDERS } from "../facts.ts";
import { unescapeText } from "../strings.ts";
import { allOnSheets, allOwnedBy, sheetRootsOf, tabsOf, workbookOf } from "./book.ts";

const BRACKETS = String.raw`\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]`;
const NAME = String.raw`[\p{L}\p{N}_.\\]`;
// Strings, sheets and what belongs to another workbook are matched too, to be passed over.
const TOKEN = new RegExp(
  `"(?:[^"]|"")*"|'(?:[^']|'')*'|!${NAME}+(?:${BRACKETS})?|(${NAME}+)(?!${NAME}|[(!])(${BRACKETS})?|${BRACKETS}`,
  "gu",
);
const COLUMN = /\[(?!#)((?:'.|[^[\]'])+)\]/g;

/** By the old names, in lower case. */
type Renames = Map<string, { readonly name: string; readonly columns: ReadonlyMap<string, string> }>;

/** The versions, with the formulas of all following the tables and columns that one side renamed. */
export function withCommonTableNames(packs: Three<Package>): Three<Package> {
  const tables = mapThree(packs, (pack) => allOnSheets(pack, "table"));
  const renames = mapThree(packs, (): Renames => new Map());
  for (const side of SIDES) {
    const own = renamesIn(tables.base, tables[side]);
    const other = renamesIn(tables.base, tables[otherSide(side)]);
    for (const [old, rename] of own)
      if (!other.has(old))
        for (const version of ["base", otherSide(side)] as const) renames[version].set(old, rename);
  }
  const freeNames = freeNamesFor(packs, tables);
  for (const [table, name] of freeNames) renames.theirs.set(keyOf(table), { name, columns: new Map() });
  return mapThree(packs, (pack, version) => {
    if (renames[version].size === 0) return pack;
    return revised(pack, (editor) => {
      rewriteFormulas(editor, (table, brackets) => renamed(table, brackets, renames[version]));
      for (const [table, name] of version === "theirs" ? freeNames : [])
        editor.edit(table, attributeEdits(table, { name, displayName: name }));
    });
  });
}

/** Turns each reference to a missing table or column into `#REF!`. `gone` has the tables' names in lower case. */
export function withoutLostTables(pack: Package, gone: ReadonlySet<string>): Package {
  const tables = new Map(allOnSheets(pack, "table").map((table) => [keyOf(table), columnsOf(table)]));
  return revised(pack, (editor) =>
    rewriteFormulas(editor, (table, brackets) => {
      const columns = tables.get(table.toLowerCase());
      const named = Array.from(brackets.matchAll(COLUMN), ([, column = ""]) => plainColumn(column));
      const isLost = columns
        ? named.some((column) => !columns.has(column))
        : brackets && gone.has(table.toLowerCase());
      return isLost ? LOST_REFERENCE : table + brackets;
    }),
  );
}

function keyOf({ attributes }: XmlElement): string {
  return attributes.displayName?.toLowerCase() ?? "";
}

function columnsOf(table: XmlElement): Map<string, XmlElement> {
  const columns = table.descendants("tableColumn");
  return new Map(columns.map((column) => [unescapeText(column.attributes.name ?? "").toLowerCase(), column]));
}

function plainColumn(spelled: string): string {
  return spelled.replace(/'(.)/g, "$1").toLowerCase();
}

/** What is renamed keeps its id, while its old name goes and a new one comes. */
function successorOf(
  old: XmlElement,
  before: Map<string, XmlElement>,
  after: Map<string, XmlElement>,
): XmlElement | undefined {
  return [...after].find(
    ([name, { attributes }]) => attributes.id === old.attributes.id && !before.has(name),
  )?.[1];
}

function renamesIn(base: readonly XmlElement[], side: readonly XmlElement[]): Renames {
  const byName = (tables: readonly XmlElement[]): Map<string, XmlElement> =>
    new Map(tables.map((table) => [keyOf(table), table]));
  const [before, after] = [byName(base), byName(side)];
  const renames: Renames = new Map();
  for (const [key, old] of before) {
    const table = after.get(key) ?? successorOf(old, before, after);
    if (!table) continue;
    const [was, is] = [columnsOf(old), columnsOf(table)];
    const columns = new Map<string, string>();
    for (const [name, column] of was) {
      const successor = is.has(name) ? undefined : successorOf(column, was, is);
      if (successor) columns.set(name, unescapeText(successor.attributes.name ?? ""));
    }
    // A table that took the id of a deleted one has other columns.
    const isSameTable = after.has(key) || [...was.keys()].some((name) => is.has(name));
    if (isSameTable && (columns.size || !after.has(key)))
      renames.set(key, { name: table.attributes.displayName ?? "", columns });
  }
  return renames;
}

/** New tables of theirs that got the same automatic name as another new one of ours, each with a free name. */
function freeNamesFor(packs: Three<Package>, tables: Three<readonly XmlElement[]>): Map<XmlElement, string> {
  const placeOf = (table: XmlElement, pack: Package): string => {
    const tab = tabsOf(pack).find(({ part = "" }) =>
      allOwnedBy(pack, part, "table").some((own) => keyOf(own) === keyOf(table)),
    );
    return `${tab?.name} ${[...columnsOf(table).keys()][0]}`;
  };
  const taken = new Set(Object.values(tables).flat().map(keyOf));
  const freeNames = new Map<XmlElement, string>();
  for (const table of tables.theirs) {
    const hasName = (other: XmlElement): boolean => keyOf(other) === keyOf(table);
    const namesake = tables.base.some(hasName) ? undefined : tables.ours.find(hasName);
    if (!namesake || placeOf(namesake, packs.ours) === placeOf(table, packs.theirs)) continue;
    const stem = table.attributes.displayName?.replace(/\d+$/, "") ?? "";
    // Excel refuses a name that reads as a cell, such as Tab2.
    const numbered = (number: number): string => `${stem}${stem.length > 3 ? "" : "_"}${number}`;
    let number = 2;
    while (taken.has(numbered(number).toLowerCase())) number++;
    taken.add(numbered(number).toLowerCase());
    freeNames.set(table, numbered(number));
  }
  return freeNames;
}

function renamed(table: string, brackets: string, renames: Renames): string {
  const rename = renames.get(table.toLowerCase());
  if (!rename) return table + brackets;
  const columns = brackets.replace(COLUMN, (whole, column: string) => {
    const name = rename.columns.get(plainColumn(column));
    return name === undefined ? whole : `[${name.replace(/['#[\]]/g, "'$&")}]`;
  });
  return rename.name + columns;
}

/** `rewrite` gets each name in a formula, and the brackets that follow it. */
function rewriteFormulas(editor: PackageEditor, rewrite: (name: string, brackets: string) => string): void {
  const { pack } = editor;
  const roots = [workbookOf(pack), ...sheetRootsOf(pack).values(), ...allOnSheets(pack, "table")];
  for (const element of roots.flatMap((root) => root.descendants())) {
    if (!FORMULA_HOLDERS.has(element.localName) || element.elements().length) continue;
    const formula = element.text.replace(TOKEN, (token, name?: string, brackets?: string) =>
      name ? rewrite(name, brackets ?? "") : token,
    );
    if (formula === element.text) continue;
    editor.edit(element, newContent(element, escapeText(formula)));
    const stored = formula.includes(LOST_REFERENCE) ? element.parent?.child("v") : undefined;
    if (stored) editor.edit(stored, removal(stored));
  }
}
