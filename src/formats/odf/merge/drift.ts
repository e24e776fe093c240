import { LENGTH, lengthsIn } from "../lengths.ts";

const GEOMETRY = /^(svg:([xy]\d?|width|height)|draw:transform|table:end-[xy])$/;
const DRIFT_IN_MILLIMETRES = 0.12;

/** LibreOffice moves shapes by a few hundredths of a millimetre each time it saves. */
export function isMeasureDrift(attribute: string, from: string, to: string): boolean {
  if (!GEOMETRY.test(attribute) || from.replace(LENGTH, "#") !== to.replace(LENGTH, "#")) return false;
  const after = lengthsIn(to);
  return lengthsIn(from).every(
    (length, index) => Math.abs(length - (after[index] ?? 0)) <= DRIFT_IN_MILLIMETRES,
  );
}
