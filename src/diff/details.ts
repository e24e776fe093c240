import { isStyleRounding } from "../formats/docx/derived/sizes.ts";
import type { Properties } from "../sheet/model.ts";
import { groupBy } from "../support/collections.ts";
import type { PropertyChange } from "./changes.ts";
import { propertyChanges } from "./properties.ts";

/** A save moves a position or a size by less than this, and a person by more. */
const ROUNDING_IN_CENTIMETRES = 0.01;
const MOST_SETTINGS = 3;
const MEASURE = /^-?[\d.]+ cm$/;

/** The changes between two versions of a block's or a section's details, bar what a save has rounded. */
export function detailChanges(before: Properties = {}, after: Properties = {}): PropertyChange[] {
  return withoutContents(propertyChanges(before, after, isRounding), before, after);
}

function isRounding(name: string, before = "", after = ""): boolean {
  if (MEASURE.test(before) && MEASURE.test(after))
    return Math.abs(Number.parseFloat(before) - Number.parseFloat(after)) <= ROUNDING_IN_CENTIMETRES;
  return name.endsWith("shape style") && isStyleRounding(before, after);
}

/** A thing that came or went, such as a style or a drawing, is one change and not one for each of its settings. */
function withoutContents(changes: PropertyChange[], before: Properties, after: Properties): PropertyChange[] {
  if (changes.length === 0) return changes;
  const ownersIn = (settings: Properties): Set<string> => new Set(Object.keys(settings).flatMap(ownersOf));
  const [olds, news] = [ownersIn(before), ownersIn(after)];
  const byOwner = groupBy(
    changes,
    ({ property }) => ownersOf(property).find((owner) => olds.has(owner) !== news.has(owner)) ?? property,
  );
  return [...byOwner].flatMap(([property, group]) => {
    if (group.length <= MOST_SETTINGS && !property.endsWith("”")) return group;
    return olds.has(property)
      ? { property, before: "on", after: undefined }
      : { property, before: undefined, after: "on" };
  });
}

/** "page", "page margin" and "page margin top", for the last of them. */
function ownersOf(name: string): string[] {
  return Array.from(name.matchAll(/“[^”]*”|\S+/g), (word) => name.slice(0, word.index + word[0].length));
}
