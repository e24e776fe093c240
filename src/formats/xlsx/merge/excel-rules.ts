// Excel's rules for what a sheet and a workbook hold besides cells. Each fault says how it is mended, or which two
// things cannot stand together. `check` lists them for every result, and `mend` puts them right.

import { placeChildren } from "../../../flow/merge/place-children.ts";
import type { Package } from "../../../flow/package.ts";
import { parseRange, spellAddress } from "../../../sheet/address.ts";
import { attributeEdits, type Edit, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { graphOf } from "../../opc/relationships.ts";
import { allOwnedBy, namesOf, type Tab, tabsOf } from "./book.ts";
import { boxesOf, type CellBox, overlap, spellBox } from "./ranges.ts";

export interface SheetView extends Tab {
  /** With or without its cells. */
  readonly root: XmlElement;
  readonly tables: readonly XmlElement[];
}

export interface WorkbookView {
  readonly pack: Package;
  readonly sheets: readonly SheetView[];
}

/** Edits to the part that `element` is in. */
export interface PartEdits {
  readonly element: XmlElement;
  readonly edits: readonly Edit[];
}

/** Something that a user made, and how to do without it. */
export interface Feature {
  readonly label: string;
  readonly undo: readonly PartEdits[];
}

export interface WorkbookFault {
  readonly text: string;
  /** Changes that lose nothing that a user made. */
  readonly mend?: readonly PartEdits[];
  readonly conflict?: { readonly place: string; readonly features: readonly [Feature, Feature] };
}

export function viewOf(pack: Package, rootOf: (part: string) => XmlElement): WorkbookView {
  const sheets = tabsOf(pack).flatMap((tab) =>
    tab.part !== undefined && pack.part(tab.part)
      ? { ...tab, root: rootOf(tab.part), tables: allOwnedBy(pack, tab.part, "table") }
      : [],
  );
  return { pack, sheets };
}

export function faultsOf(book: WorkbookView): WorkbookFault[] {
  const onSheets = book.sheets.flatMap((sheet) => [
    ...paneFaults(sheet),
    ...breakFaults(sheet),
    ...sheet.tables.flatMap((table) => [...tableFilterFaults(table)]),
    ...overlapFaults(sheet, book),
  ]);
  return [...onSheets, ...codeNameFaults(book), ...nameFaults(book)];
}

/** All that could be in a conflict. */
export function featuresIn(book: WorkbookView): Feature[] {
  return [
    ...book.sheets.flatMap((sheet) => rangeFeaturesOn(sheet, book)),
    ...namesOf(book.pack).map(nameFeature),
  ];
}

export function tableFeature(table: XmlElement, { root }: SheetView, pack: Package): Feature {
  const targetOf = ({ attributes }: XmlElement): string | undefined =>
    graphOf(pack).find(root.source.name, attributes["r:id"])?.target;
  const tableParts = root
    .descendants("tablePart")
    .filter((tablePart) => targetOf(tablePart) === table.source.name);
  const { displayName, ref } = table.attributes;
  return { label: `the table ${displayName} on ${ref}`, undo: tableParts.map(removing) };
}

export function setting(element: XmlElement, values: Record<string, string | undefined>): PartEdits {
  return { element, edits: attributeEdits(element, values) };
}

function removing(element: XmlElement): PartEdits {
  return { element, edits: [removal(element)] };
}

/** CT_Pane: a split or a freeze makes up to four panes, and a view may name only those that it has. */
function* paneFaults({ root }: SheetView): Generator<WorkbookFault> {
  for (const view of root.child("sheetViews")?.elements("sheetView") ?? []) {
    const pane = view.child("pane");
    const { xSplit = 0, ySplit = 0, state = "", activePane = "", topLeftCell } = pane?.attributes ?? {};
    const [columns, rows] = [Number(xSplit), Number(ySplit)];
    const exists = (name = ""): boolean =>
      (columns > 0 || !name.endsWith("Right")) && (rows > 0 || !name.startsWith("bottom"));
    for (const selection of view.elements("selection"))
      if (!exists(selection.attributes.pane))
        yield { text: "a selection is in a pane that is missing", mend: [removing(selection)] };
    if (pane && !exists(activePane)) {
      const last = `${rows ? "bottom" : "top"}${columns ? "Right" : "Left"}`;
      yield { text: "the active pane is missing", mend: [setting(pane, { activePane: last })] };
    }
    const first = state.startsWith("frozen") ? parseRange(topLeftCell) : undefined;
    if (pane && first && (first.row <= rows || first.column <= columns)) {
      const free = { row: Math.max(first.row, rows + 1), column: Math.max(first.column, columns + 1) };
      yield {
        text: "a pane scrolls into frozen cells",
        mend: [setting(pane, { topLeftCell: spellAddress(free) })],
      };
    }
  }
}

function* breakFaults({ root }: SheetView): Generator<WorkbookFault> {
  for (const list of [...root.elements("rowBreaks"), ...root.elements("colBreaks")]) {
    const breaks = list.elements();
    const byPosition = new Map(breaks.map((entry) => [Number(entry.attributes.id ?? 0), entry]));
    const sorted = [...byPosition].sort(([left], [right]) => left - right).map(([, entry]) => entry);
    if (breaks.every((entry, index) => entry === sorted[index])) continue;
    const edits = placeChildren(
      list,
      breaks,
      sorted.map((entry) => ({ ours: entry, markup: entry.markup })),
    );
    yield { text: "page breaks are out of order", mend: [{ element: list, edits }] };
  }
}

export function hasDataRow({
  attributes: { ref, headerRowCount = "1", totalsRowCount = "0" },
}: XmlElement): boolean {
  return (parseRange(ref)?.rows ?? 0) > Number(headerRowCount) + Number(totalsRowCount);
}

/** A table's filter covers all of it but the totals, and its last sort lies within it. */
function* tableFilterFaults(table: XmlElement): Generator<WorkbookFault> {
  const [box] = boxesOf(table.attributes.ref);
  if (!box) return;
  if (!hasDataRow(table)) yield { text: "a table has no row for data" };
  const filtered = { ...box, bottom: box.bottom - Number(table.attributes.totalsRowCount ?? 0) };
  const filter = table.child("autoFilter");
  if (filter && filtered.bottom > filtered.top && filter.attributes.ref !== spellBox(filtered))
    yield { text: "a table's filter does not fit it", mend: [setting(filter, { ref: spellBox(filtered) })] };
  for (const sort of table.descendants("sortState")) {
    const ranges = [sort, ...sort.elements()].flatMap(({ attributes }) => boxesOf(attributes.ref));
    if (!ranges.every((range) => isWithin(range, box)))
      yield { text: "a table's sort lies outside it", mend: [removing(sort)] };
  }
}

function isWithin(inner: CellBox, outer: CellBox): boolean {
  return (
    inner.top >= outer.top &&
    inner.bottom <= outer.bottom &&
    inner.left >= outer.left &&
    inner.right <= outer.right
  );
}

/** Something that cannot share a cell with a table. */
interface RangeFeature extends Feature {
  readonly element: XmlElement;
  readonly kind: string;
}

function rangeFeaturesOn(sheet: SheetView, { pack }: WorkbookView): RangeFeature[] {
  // Excel keeps a filter's range under a hidden name too.
  const filterNames = namesOf(pack).filter(
    ({ attributes: { name, localSheetId } }) =>
      name === "_xlnm._FilterDatabase" && tabsOf(pack)[Number(localSheetId)]?.name === sheet.name,
  );
  const onRange = (element: XmlElement, kind: string, others: readonly XmlElement[] = []): RangeFeature => ({
    element,
    kind,
    label: `${kind} on ${element.attributes.ref}`,
    undo: [element, ...others].map(removing),
  });
  return [
    ...sheet.tables.map((table) => ({
      ...tableFeature(table, sheet, pack),
      element: table,
      kind: "another table",
    })),
    ...sheet.root.elements("autoFilter").map((filter) => onRange(filter, "a filter", filterNames)),
    ...(sheet.root.child("mergeCells")?.elements() ?? []).map((cells) => onRange(cells, "merged cells")),
  ];
}

function* overlapFaults(sheet: SheetView, book: WorkbookView): Generator<WorkbookFault> {
  const onRanges = sheet.tables.length ? rangeFeaturesOn(sheet, book) : [];
  const boxes = onRanges.map(({ element }) => boxesOf(element.attributes.ref)[0]);
  for (const [index, table] of onRanges.slice(0, sheet.tables.length).entries()) {
    for (const [otherIndex, other] of onRanges.entries()) {
      const [first, second] = [boxes[index], boxes[otherIndex]];
      if (otherIndex <= index || !first || !second || !overlap(first, second)) continue;
      const text = `a table and ${other.kind} overlap`;
      // The table brings filter buttons of its own.
      if (other.element.name === "autoFilter" && !other.element.child("filterColumn"))
        yield { text, mend: other.undo };
      else yield { text, conflict: { place: `${sheet.name}!${spellBox(second)}`, features: [table, other] } };
    }
  }
}

/** Macros know a sheet by its code name. */
function* codeNameFaults({ sheets }: WorkbookView): Generator<WorkbookFault> {
  const holders = sheets
    .flatMap(({ root }) => root.elements("sheetPr"))
    .filter(({ attributes }) => attributes.codeName);
  const nameOf = ({ attributes }: XmlElement): string | undefined => attributes.codeName?.toLowerCase();
  const [taken, seen] = [new Set(holders.map(nameOf)), new Set()];
  for (const holder of holders) {
    const isRepeated = seen.has(nameOf(holder));
    seen.add(nameOf(holder));
    if (!isRepeated) continue;
    let number = 1;
    while (taken.has(`sheet${number}`)) number++;
    taken.add(`sheet${number}`);
    yield {
      text: "two sheets have the same code name",
      mend: [setting(holder, { codeName: `Sheet${number}` })],
    };
  }
}

function nameFeature(name: XmlElement): Feature {
  return { label: `the name ${name.attributes.name} for =${name.text}`, undo: [removing(name)] };
}

function* nameFaults({ pack, sheets }: WorkbookView): Generator<WorkbookFault> {
  const globals = namesOf(pack).filter(({ attributes }) => attributes.localSheetId === undefined);
  const names = new Map(globals.map((name) => [name.attributes.name?.toLowerCase(), nameFeature(name)]));
  for (const sheet of sheets)
    for (const table of sheet.tables) {
      const { displayName = "" } = table.attributes;
      const [own, other] = [tableFeature(table, sheet, pack), names.get(displayName.toLowerCase())];
      if (other)
        yield {
          text: "a table's name is taken",
          conflict: { place: `the name ${displayName}`, features: [own, other] },
        };
      else names.set(displayName.toLowerCase(), own);
    }
}
