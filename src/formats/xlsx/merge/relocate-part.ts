// The elements and attributes that hold addresses, and how each follows its cells. The way in is `relocate`.
import { words } from "../../../flow/vocabulary.ts";
import { parseRange } from "../../../sheet/address.ts";
import { LOST_REFERENCE, referencesIn, spellReference } from "../../../sheet/references.ts";
import { attributeEdits, type Edit, newContent, removal } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { FORMULA_HOLDERS } from "../facts.ts";
import type { AddressMap, Coordinate } from "./address-map.ts";
import type { RangeText } from "./base-ranges.ts";
import { movedFormula, ruleOf } from "./rule-formula.ts";
import { isList } from "./schema.ts";

/** By local name, since extensions repeat these elements in namespaces of their own. */
const RANGE_HOLDERS = new Set(
  words(`
    mergeCell@ref hyperlink@ref autoFilter@ref sortState@ref sortCondition@ref table@ref location@ref comment@ref
    threadedComment@ref conditionalFormatting@sqref dataValidation@sqref protectedRange@sqref ignoredError@sqref
    cellWatch@r inputCells@r singleXmlCell@r webPublishItem@sourceRef`),
);
/** Ranges that a user extends over all the records, and that take in new ones. */
const GROWING = /^(conditionalFormatting|dataValidation|autoFilter|table)$/;
const FORMULA_ATTRIBUTES = new Set(
  words(`
    hyperlink@location cfvo@val sp@textlink oleObject@link controlPr@linkedCell controlPr@listFillRange
    formControlPr@fmlaLink formControlPr@fmlaRange formControlPr@fmlaGroup formControlPr@fmlaTxbx`),
);

export interface AddressEdits {
  readonly edits: Edit[];
  /** What stood on, or pointed to, cells that are gone. */
  readonly losses: XmlElement[];
  /** Moves a range or formula. One that the side wrote anew also grows over the other side's new records. */
  grown(rangeText: RangeText): string;
}

/** Rewrites the addresses in an element, and removes what has lost its place. Returns whether anything is left. */
export function relocate(element: XmlElement, addresses: AddressMap, relocation: AddressEdits): boolean {
  const { localName } = element;
  if (localName === "sheetData") return true;
  const values = movedAttributes(element, addresses, relocation);
  const list = element.child("xm:sqref");
  if (!values || (list && !addresses.ranges(list.text))) {
    // A table or a pivot table cannot be taken out from within its own part.
    if (!element.parent || localName === "location")
      throw new Error(`all the cells of a table on the sheet ${addresses.sheet} were deleted`);
    if (!localName.startsWith("sort")) relocation.losses.push(element);
    relocation.edits.push(removal(element));
    return false;
  }
  if (Object.keys(values).length) relocation.edits.push(...attributeEdits(element, values));

  const children = element.elements();
  if (children.length === 0) {
    const text = movedText(element, addresses, relocation);
    if (text !== element.text) relocation.edits.push(newContent(element, escapeText(text)));
    if (losesReference(element.text, text)) relocation.losses.push(element);
    return true;
  }
  const left = children.filter((child) => relocate(child, addresses, relocation));
  const needsAllChildren = localName === "sparklineGroup";
  const isEmptied =
    left.length < children.length && (needsAllChildren || (left.length === 0 && isList(localName)));
  if (isEmptied) relocation.edits.push(removal(element));
  return !isEmptied;
}

function losesReference(before: string, after: string): boolean {
  return before !== after && after.split(LOST_REFERENCE).length > before.split(LOST_REFERENCE).length;
}

/** Undefined if the element's own place is gone. */
function movedAttributes(
  element: XmlElement,
  addresses: AddressMap,
  relocation: AddressEdits,
): Record<string, string> | undefined {
  const { localName, attributes, parent } = element;
  const { losses } = relocation;
  const values: Record<string, string> = {};
  for (const [name, value] of Object.entries(attributes)) {
    if (RANGE_HOLDERS.has(`${localName}@${name}`)) {
      const move = (by: AddressMap): string => (name === "sqref" ? by.areas(value) : by.ranges(value));
      values[name] = GROWING.test(localName)
        ? relocation.grown({ kind: localName, text: value, isRelative: false, move })
        : move(addresses);
      if (value && !values[name]) return undefined;
    } else if (FORMULA_ATTRIBUTES.has(`${localName}@${name}`) && !attributes["r:id"]) {
      values[name] = addresses.formula(value);
      if (losesReference(value, values[name])) losses.push(element);
    }
  }
  if (localName === "mergeCell" && values.ref !== attributes.ref) {
    const { rows = 1, columns = 1 } = parseRange(values.ref) ?? {};
    if (rows * columns === 1 || isParted(attributes.ref ?? "", addresses)) return undefined;
  }
  // CT_Break gives the last line before the break, and CT_FilterColumn counts from the filter's first column.
  if (localName === "brk") {
    const axis = parent?.name === "rowBreaks" ? "row" : "column";
    values.id = String(addresses.nearest(axis, Number(attributes.id ?? 0) + 1) - 1);
  }
  if (localName === "filterColumn") {
    const first = parseRange(parent?.attributes.ref)?.column ?? 1;
    const column = addresses.line("column", first + Number(attributes.colId));
    if (column === undefined) return undefined;
    values.colId = String(column - addresses.nearest("column", first));
  }
  const isSource = localName === "worksheetSource" || localName === "dataRef";
  // With a relationship, the source is in another workbook.
  if (!isSource || attributes.sheet === undefined || attributes["r:id"]) return values;
  const source = movedSource(attributes.sheet, attributes.ref, addresses);
  if (!source) losses.push(element);
  return source ?? {};
}

/** Whether a sort or a move has taken the cells of a range away from each other. */
function isParted(range: string, addresses: AddressMap): boolean {
  return addresses.areas(range).includes(" ");
}

/** A pivot table's source names its sheet apart from its range. */
function movedSource(
  sheet: string,
  ref: string | undefined,
  { translation }: AddressMap,
): Record<string, string> | undefined {
  const [range] = referencesIn(ref ?? "A:XFD");
  const moved = range && translation.reference({ ...range, sheet }, sheet);
  if (!moved) return undefined;
  const values = { sheet: moved.sheet ?? sheet };
  return ref ? { ...values, ref: spellReference({ ...moved, sheet: undefined }) } : values;
}

function movedText(element: XmlElement, addresses: AddressMap, relocation: AddressEdits): string {
  const { localName, text, parent } = element;
  if (localName === "sqref" || FORMULA_HOLDERS.has(localName)) {
    const move = (by: AddressMap): string =>
      localName === "sqref" ? by.areas(text) : movedFormula(element, by);
    const isRelative = localName !== "sqref" && ruleOf(element) !== undefined;
    return relocation.grown({ kind: localName, text, isRelative, move });
  }
  const axis: Coordinate | undefined = ({ row: "row", col: "column" } as const)[localName];
  if (!axis || !/^(from|to)$/.test(parent?.localName ?? "")) return text;
  // A shape keeps to the lines that it spans, and stays whole when they are sorted. Its corners count from 0.
  const corners = parent?.parent?.elements().filter((corner) => /^(from|to)$/.test(corner.localName)) ?? [];
  const [first = 1, last = first] = corners.map((corner) => Number(corner.child(element.name)?.text) + 1);
  const [start, end] = addresses.span(axis, first, Math.max(first, last));
  return String((parent?.localName === "from" ? start : end) - 1);
}
