import type { XmlElement } from "../../../xml/tree.ts";

const LENGTH = /(-?\d*\.?\d+)(pt|in|cm|mm)\b/g;
const POINTS: Readonly<Record<string, number>> = { pt: 1, in: 72, cm: 72 / 2.54, mm: 72 / 25.4 };
/** Word snaps a shape to the pixels of the screen that it was last drawn on. */
const ROUNDING_IN_POINTS = 0.75;

/** Whether this attribute holds the size and place of a VML shape, such as an embedded object's picture. */
export function isShapeStyle({ name }: XmlElement, attribute: string): boolean {
  return attribute === "style" && name.startsWith("v:");
}

/** Whether two such values differ by no more than a save moves them. */
export function isStyleRounding(from: string, to: string): boolean {
  const [before, after] = [measured(from), measured(to)];
  return (
    before.rest === after.rest &&
    before.lengths.every(
      (length, index) => Math.abs(length - (after.lengths[index] ?? 0)) <= ROUNDING_IN_POINTS,
    )
  );
}

function measured(style: string): { lengths: number[]; rest: string } {
  return {
    lengths: [...style.matchAll(LENGTH)].map(([, amount, unit = ""]) => Number(amount) * (POINTS[unit] ?? 1)),
    rest: style.replace(LENGTH, "#"),
  };
}
