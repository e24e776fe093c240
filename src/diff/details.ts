import { isStyleDrift } from "../formats/docx/derived/sizes.ts";
import type { Properties } from "../sheet/model.ts";
import type { PropertyChange } from "./changes.ts";
import { propertyChanges } from "./properties.ts";

/** A save moves a position or a size by less than this, and a person by more. */
const DRIFT_IN_CENTIMETRES = 0.01;
const MEASURE = /^-?[\d.]+ cm$/;

/** The changes between two versions of a block's or a section's details, bar what a save has rounded. */
export function detailChanges(before: Properties = {}, after: Properties = {}): PropertyChange[] {
  return withoutContents(propertyChanges(before, after, isDrift), before, after);
}

function isDrift(name: string, before = "", after = ""): boolean {
  if (MEASURE.test(before) && MEASURE.test(after))
    return Math.abs(Number.parseFloat(before) - Number.parseFloat(after)) <= DRIFT_IN_CENTIMETRES;
  return name.endsWith("shape style") && isStyleDrift(before, after);
}

/** A named thing that came or went, such as a style, is one change and not one for each of its settings. */
function withoutContents(changes: PropertyChange[], before: Properties, after: Properties): PropertyChange[] {
  const ownerOf = (name: string): string => name.slice(0, name.indexOf("”") + 1);
  const [olds, news] = [before, after].map((settings) => new Set(Object.keys(settings).map(ownerOf)));
  const told = new Map<string, PropertyChange>();
  for (const change of changes) {
    const owner = ownerOf(change.property);
    const [was, is] = [olds?.has(owner), news?.has(owner)];
    if (!owner || was === is) told.set(change.property, change);
    else told.set(owner, { property: owner, before: was ? "on" : undefined, after: is ? "on" : undefined });
  }
  return [...told.values()];
}
