// A database range holds a filter, subtotals, or only the settings of the last sort.
import type { Translation } from "../../sheet/model.ts";
import type { CountedFromStart } from "../../sheet/plan/range-starts.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { parseAddresses } from "./formula.ts";

export const DATABASE_RANGE = "table:database-range";
export const FIELDS = ["table:field-number", "table:group-by-field-number"];
const TARGET = "table:target-range-address";

/** LibreOffice gives each sheet one range without a name, and numbers it by the sheet's place. */
export function isAnonymous({ name, attributes }: XmlElement): boolean {
  return name === DATABASE_RANGE && (attributes["table:name"]?.startsWith("__Anonymous_Sheet_DB__") ?? true);
}

/** What a range is known by in every version. */
export function identityOf(range: XmlElement): string {
  const { attributes } = range;
  return isAnonymous(range)
    ? `\0${parseAddresses(attributes[TARGET] ?? "")[0]?.sheet}`
    : (attributes["table:name"] ?? "");
}

/** Whether it only fills in the dialog for the next sort, which nobody would call an edit. */
export function onlyRemembersSort(range: XmlElement): boolean {
  return (
    isAnonymous(range) &&
    range.attributes["table:display-filter-buttons"] !== "true" &&
    range.elements().every(({ name }) => name === "table:sort")
  );
}

/** A field counts columns, or else rows, from the start of its range. Undefined if that column is gone. */
export function movedField(range: XmlElement, field: number, translation: Translation): number | undefined {
  const [whole] = parseAddresses(range.attributes[TARGET] ?? "");
  const axis = axisOfFields(range);
  const position = whole?.corners[0]?.[axis];
  if (!whole || position === undefined) return field;
  const line = {
    ...whole,
    corners: whole.corners.map((corner) => ({ ...corner, [axis]: position + field })),
  };
  const [start, moved] = [whole, line].map(
    (reference) => translation.reference(reference, undefined)?.corners[0]?.[axis],
  );
  return start && moved && moved >= start ? moved - start : undefined;
}

/** The conditions and subtotals of a range, and the line from which their fields count. */
export function countedFromStart(range: XmlElement): CountedFromStart {
  const [whole] = parseAddresses(range.attributes[TARGET] ?? "");
  const hasField = ({ name, attributes }: XmlElement): boolean =>
    name !== "table:sort-by" && FIELDS.some((field) => attributes[field]);
  return {
    start: String(whole?.corners[0]?.[axisOfFields(range)]),
    settings: range
      .descendants()
      .filter(hasField)
      .map(({ markup }) => markup),
  };
}

function axisOfFields({ attributes }: XmlElement): "row" | "column" {
  return attributes["table:orientation"] === "column" ? "row" : "column";
}
