import { isWordless } from "../flow/named-settings.ts";
import { changedProperties } from "../sheet/describe.ts";
import type { Properties } from "../sheet/model.ts";
import type { PropertyChange } from "./changes.ts";

/** Programs round a width or a height when they save it, by up to this share. */
const ROUNDING = 0.02;
/** Stands for a value that has no words. */
export const WORDLESS = "…";
const COLOURS = new Map(
  Object.entries({
    "#000000": "black",
    "#FFFFFF": "white",
    "#FF0000": "red",
    "#00FF00": "green",
    "#0000FF": "blue",
    "#FFFF00": "yellow",
  }),
);

export function propertyChanges(
  before: Properties = {},
  after: Properties = {},
  isRounded = isRounding,
): PropertyChange[] {
  const spell = (value: string | undefined): string | undefined =>
    isWordless(value) ? WORDLESS : value && (COLOURS.get(value.toUpperCase()) ?? value);
  return changedProperties(before, after)
    .filter((name) => (before[name] ?? "none") !== (after[name] ?? "none"))
    .filter((name) => !isRounded(name, before[name], after[name]))
    .map((property) => ({ property, before: spell(before[property]), after: spell(after[property]) }));
}

/** Such as "fill none → red" or "bold added". */
export function describeProperty({ property, before = "none", after = "none" }: PropertyChange): string {
  const isBare = (value: string): boolean => value === "on" || value === WORDLESS;
  if (before === "none" && isBare(after)) return `${property} added`;
  if (after === "none" && isBare(before)) return `${property} removed`;
  if ([before, after].includes(WORDLESS)) return `${property} changed`;
  return `${property} ${without(before, after)} → ${without(after, before)}`;
}

/** Of a value that lists several facts, those that the other lacks. */
function without(value: string, other: string): string {
  const shared = new Set(other.split("; "));
  const own = value.split("; ").filter((fact) => !shared.has(fact));
  return own.join("; ") || value;
}

function isRounding(name: string, before = "", after = ""): boolean {
  const [old, size] = [Number.parseFloat(before), Number.parseFloat(after)];
  return /^(width|height)$/.test(name) && Math.abs(old - size) <= ROUNDING * old;
}
