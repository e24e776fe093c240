import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";

export const Z_INDEX = "draw:z-index";
/** Counting costs the square of this. */
const MOST_SHAPES = 2000;

const shapesByText = new WeakMap<XmlElement, readonly XmlElement[]>();

/**
 * What a shape's z-index in a text means: how many later shapes it covers. A new shape renumbers the indexes of the
 * others, but leaves this as it is.
 */
export function stackingOf(shape: XmlElement): string | undefined {
  const text = shape.ancestor("office:text");
  if (!text) return undefined;
  const shapes = cached(shapesByText, text, () =>
    text.descendants().filter(({ attributes }) => Z_INDEX in attributes),
  );
  const heightOf = ({ attributes }: XmlElement): number => Number(attributes[Z_INDEX]);
  if (shapes.length > MOST_SHAPES) return shape.attributes[Z_INDEX];
  const covered = shapes.filter((other) => other.start > shape.start && heightOf(other) < heightOf(shape));
  return covered.length ? String(covered.length) : undefined;
}
