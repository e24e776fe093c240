import { parseRange } from "../../../sheet/address.ts";
import { copyFormula, LOST_REFERENCE, referencesIn, spellReference } from "../../../sheet/references.ts";
import { attributeEdits, type Edit, newContent, removal } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { words } from "../../common/vocabulary.ts";
import type { Axis, Places } from "./places.ts";
import { rangesOf } from "./ranges.ts";
import { FORMULA_HOLDERS, LISTS } from "./schema.ts";

/** By local name, since extensions repeat these elements in namespaces of their own. */
const RANGE_HOLDERS = new Set(
  words(`
    mergeCell@ref hyperlink@ref autoFilter@ref sortState@ref sortCondition@ref table@ref location@ref comment@ref
    threadedComment@ref conditionalFormatting@sqref dataValidation@sqref protectedRange@sqref ignoredError@sqref
    cellWatch@r inputCells@r singleXmlCell@r webPublishItem@sourceRef`),
);
const FORMULA_ATTRIBUTES = new Set(
  words(`
    hyperlink@location cfvo@val sp@textlink oleObject@link controlPr@linkedCell controlPr@listFillRange
    formControlPr@fmlaLink formControlPr@fmlaRange formControlPr@fmlaGroup formControlPr@fmlaTxbx`),
);

export interface Relocation {
  readonly edits: Edit[];
  /** What stood on, or pointed to, cells that are gone. */
  readonly losses: XmlElement[];
}

/** Rewrites the addresses in an element, and removes what has lost its place. Returns whether anything is left. */
export function relocate(element: XmlElement, places: Places, relocation: Relocation): boolean {
  const { localName } = element;
  if (localName === "sheetData") return true;
  const values = movedAttributes(element, places, relocation);
  const list = element.child("xm:sqref");
  if (!values || (list && !places.ranges(list.text))) {
    // A table or a pivot table cannot be taken out from within its own part.
    if (!element.parent || localName === "location")
      throw new Error(`all the cells of a table on the sheet ${places.sheet} were deleted`);
    relocation.losses.push(element);
    relocation.edits.push(removal(element));
    return false;
  }
  if (Object.keys(values).length) relocation.edits.push(...attributeEdits(element, values));

  const children = element.elements();
  if (children.length === 0) {
    const text = movedText(element, places);
    if (text !== element.text) relocation.edits.push(newContent(element, escapeText(text)));
    if (losesReference(element.text, text)) relocation.losses.push(element);
    return true;
  }
  const left = children.filter((child) => relocate(child, places, relocation));
  const isEmptied =
    left.length < children.length &&
    (localName === "sparklineGroup" || (left.length === 0 && (LISTS.test(localName) || localName === "ext")));
  if (isEmptied) relocation.edits.push(removal(element));
  return !isEmptied;
}

function losesReference(before: string, after: string): boolean {
  return before !== after && after.split(LOST_REFERENCE).length > before.split(LOST_REFERENCE).length;
}

/** Undefined if the element's own place is gone. */
function movedAttributes(
  element: XmlElement,
  places: Places,
  { losses }: Relocation,
): Record<string, string> | undefined {
  const { localName, attributes, parent } = element;
  const values: Record<string, string> = {};
  for (const [name, value] of Object.entries(attributes)) {
    if (RANGE_HOLDERS.has(`${localName}@${name}`)) {
      values[name] = places.ranges(value);
      if (value && !values[name]) return undefined;
    } else if (FORMULA_ATTRIBUTES.has(`${localName}@${name}`) && !attributes["r:id"]) {
      values[name] = places.formula(value);
      if (losesReference(value, values[name])) losses.push(element);
    }
  }
  if (localName === "mergeCell" && values.ref !== attributes.ref) {
    const { rows = 1, columns = 1 } = parseRange(values.ref) ?? {};
    if (rows * columns === 1) return undefined;
  }
  if (localName === "brk") {
    const axis = parent?.name === "rowBreaks" ? "row" : "column";
    values.id = String(places.nearest(axis, Number(attributes.id ?? 0) + 1) - 1);
  }
  if (localName === "filterColumn") {
    const first = parseRange(parent?.attributes.ref)?.column ?? 1;
    const column = places.line("column", first + Number(attributes.colId));
    if (column === undefined) return undefined;
    values.colId = String(column - places.nearest("column", first));
  }
  const isSource = localName === "worksheetSource" || localName === "dataRef";
  if (!isSource || attributes.sheet === undefined || attributes["r:id"]) return values;
  const source = movedSource(attributes.sheet, attributes.ref, places);
  if (!source) losses.push(element);
  return source ?? {};
}

/** A pivot table's source names its sheet apart from its range. */
function movedSource(
  sheet: string,
  ref: string | undefined,
  { translation }: Places,
): Record<string, string> | undefined {
  const [range] = referencesIn(ref ?? "A:XFD");
  const moved = range && translation.reference({ ...range, sheet }, sheet);
  if (!moved) return undefined;
  const values = { sheet: moved.sheet ?? sheet };
  return ref ? { ...values, ref: spellReference({ ...moved, sheet: undefined }) } : values;
}

function movedText(element: XmlElement, places: Places): string {
  const { localName, text, parent } = element;
  if (localName === "sqref") return places.ranges(text);
  if (FORMULA_HOLDERS.has(localName)) return places.formula(fromFirstCellLeft(element, places));
  const isMarker = parent?.localName === "from" || parent?.localName === "to";
  const axis: Axis | undefined = ({ row: "row", col: "column" } as const)[localName];
  return isMarker && axis ? String(places.nearest(axis, Number(text) + 1) - 1) : text;
}

/** A rule's formula is written for the first cell of its range, which may be gone. */
function fromFirstCellLeft(formula: XmlElement, places: Places): string {
  let rule = formula.parent;
  while (rule && !/^(conditionalFormatting|dataValidation)$/.test(rule.localName)) rule = rule.parent;
  const ranges = rule ? rangesOf(rule).split(" ") : [];
  const first = parseRange(ranges[0]);
  const left = first && parseRange(ranges.find((range) => places.ranges(range)));
  if (!first || !left) return formula.text;
  const down = left.row - first.row + places.goneFrom("row", left.row, left.rows);
  const right = left.column - first.column + places.goneFrom("column", left.column, left.columns);
  return down || right ? copyFormula(formula.text, down, right) : formula.text;
}
