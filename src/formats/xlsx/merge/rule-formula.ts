// The formulas of validations and conditional formats, whose relative references count from the range's first cell.
import { type Address, parseRange } from "../../../sheet/address.ts";
import type { CountedFromStart } from "../../../sheet/plan/range-starts.ts";
import { copyFormula, LOST_REFERENCE, rewriteReferences, spellReference } from "../../../sheet/references.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { FORMULA_HOLDERS } from "../facts.ts";
import type { AddressMap, Coordinate } from "./address-map.ts";
import { rangesOf } from "./ranges.ts";

const RULE = /^(conditionalFormatting|dataValidation)$/;

/** The validation or conditional format that an element is in. */
export function ruleOf({ parent }: XmlElement): XmlElement | undefined {
  return parent && (RULE.test(parent.localName) ? parent : ruleOf(parent));
}

/** What a filter or a rule counts from the start of its range. */
export function countedFromStart(element: XmlElement): CountedFromStart {
  if (element.name === "autoFilter")
    return {
      start: String(parseRange(element.attributes.ref)?.column),
      settings: element.elements("filterColumn").map(({ markup }) => markup),
    };
  const holders = RULE.test(element.localName) ? element.descendants() : [];
  const formulas = holders.filter(({ localName }) => FORMULA_HOLDERS.has(localName)).map(({ text }) => text);
  return {
    start: rangesOf(element).split(/[ :]/)[0] ?? "",
    settings: formulas.filter((formula) => copyFormula(formula, 1, 1) !== formula),
  };
}

/** A formula outside the cells, for the result. That of a rule is written for the first cell of the rule's range. */
export function movedFormula(holder: XmlElement, addresses: AddressMap): string {
  const rule = ruleOf(holder);
  const ranges = rule ? rangesOf(rule).split(" ") : [];
  const first = parseRange(ranges[0]);
  const left = first && parseRange(ranges.find((range) => addresses.ranges(range)));
  if (!first || !left) return addresses.formula(holder.text);

  const origin = {
    row: left.row + addresses.goneFrom("row", left.row, left.rows),
    column: left.column + addresses.goneFrom("column", left.column, left.columns),
  };
  const [down, right] = [origin.row - first.row, origin.column - first.column];
  const formula = down || right ? copyFormula(holder.text, down, right) : holder.text;
  const newFirst = parseRange(addresses.areas(ranges.join(" ")).split(" ")[0]) ?? origin;
  const reordered = (["row", "column"] as const).filter(
    (axis) => addresses.line(axis, origin[axis]) !== newFirst[axis],
  );
  return reordered.length
    ? keepingDistances(formula, addresses, reordered, [origin, newFirst])
    : addresses.formula(formula);
}

/** Where another cell has become the first, a relative reference keeps its distance and does not follow its cell. */
function keepingDistances(
  formula: string,
  { translation, sheet }: AddressMap,
  axes: readonly Coordinate[],
  [from, to]: readonly [Address, Address],
): string {
  return rewriteReferences(formula, (reference) => {
    const moved = translation.reference(reference, sheet);
    if (!moved) return LOST_REFERENCE;
    const corners = moved.corners.map((corner, index) => {
      const kept = { ...corner };
      for (const axis of axes) {
        const position = reference.corners[index]?.[axis];
        const isFixed = axis === "row" ? corner.isRowFixed : corner.isColumnFixed;
        if (position && !isFixed) kept[axis] = Math.max(1, position + to[axis] - from[axis]);
      }
      return kept;
    });
    return spellReference({ ...moved, corners });
  });
}
