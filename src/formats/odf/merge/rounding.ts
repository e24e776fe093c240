// Tells the rounding of a save from a real move or change of size.
import type { Geometry } from "../../../flow/merge/undo-rounding.ts";
import { LENGTH, lengthsIn } from "../lengths.ts";

const MEASURE = /^(svg:([xy]\d?|width|height)|draw:transform|table:end-[xy])$/;
const ROUNDING_IN_MILLIMETRES = 0.12;

/** LibreOffice moves shapes by a few hundredths of a millimetre each time it saves. */
export function isMeasureRounding(attribute: string, from: string, to: string): boolean {
  if (!MEASURE.test(attribute) || from.replace(LENGTH, "#") !== to.replace(LENGTH, "#")) return false;
  const after = lengthsIn(to);
  return lengthsIn(from).every(
    (length, index) => Math.abs(length - (after[index] ?? 0)) <= ROUNDING_IN_MILLIMETRES,
  );
}

/** A transform is left out, since its angles are no lengths. */
export const GEOMETRY: Geometry = {
  shapesOf: (pack) =>
    pack
      .xml("content.xml")
      .descendants()
      .filter(
        ({ name, attributes }) =>
          name.startsWith("draw:") && (attributes["svg:width"] ?? attributes["svg:x1"]),
      ),
  measuresOf: (element) =>
    Object.keys(element.attributes)
      .filter((name) => name.startsWith("svg:") && MEASURE.test(name))
      .sort()
      .map((name) => ({ element, name })),
  numbersIn: lengthsIn,
  rounding: ROUNDING_IN_MILLIMETRES,
};
