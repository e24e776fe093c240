import type { Properties } from "../sheet/model.ts";
import { cached } from "../support/collections.ts";
import type { XmlElement } from "../xml/tree.ts";
import type { Meaning } from "./meaning.ts";
import { wordless } from "./named-settings.ts";

const LONGEST_VALUE = 40;
const SWITCHED_OFF = /^(0|false|off|none|normal|noStrike)$/;

/**
 * A format's everyday names for its properties. `pattern` matches an attribute's name, an element's, or both with a
 * space between. `spell` turns the stored value into the user's units; a switch has none.
 */
export type PropertyNames = readonly (readonly [
  name: string,
  pattern: RegExp,
  spell?: (value: string) => string,
])[];

const entriesByList = new WeakMap<PropertyNames, Map<string, PropertyNames[number]>>();

/** For a reference, of which only a key is known. */
export const asKey = (value: string): string => (/^0?$/.test(value) ? "off" : wordless(value));

export const asStored = (value: string): string => value;

/** The formatting that an element spells out. What `names` does not list keeps the format's own name. */
export function namedProperties(
  holder: XmlElement | undefined,
  meaning: Meaning,
  names: PropertyNames,
): Properties {
  const properties: Record<string, string> = {};
  for (const [stored, value] of storedProperties(holder, meaning)) {
    const [name, , spell] = entryFor(stored, names);
    if (!spell && SWITCHED_OFF.test(value)) continue;
    const spelled = spell ? spell(value) || "off" : "on";
    const known = properties[name]?.split(", ") ?? [];
    if (!known.includes(spelled)) properties[name] = [...known, spelled].join(", ");
  }
  return properties;
}

function entryFor(stored: string, names: PropertyNames): PropertyNames[number] {
  return cached(
    cached(entriesByList, names, () => new Map()),
    stored,
    () => names.find(([, pattern]) => pattern.test(stored)) ?? [stored, /^/, asStored],
  );
}

function storedProperties(holder: XmlElement | undefined, meaning: Meaning): [name: string, value: string][] {
  if (!holder || meaning.isNoise(holder)) return [];
  const own = Object.keys(holder.attributes).flatMap((name): [string, string][] => {
    const [value, localName] = [meaning.attributeOf(holder, name), name.replace(/^.*[:}]/, "")];
    if (value === undefined || value.length > LONGEST_VALUE || localName === "family") return [];
    return [[storedName(holder, localName), value]];
  });
  const children = holder.elements();
  const isSwitch = children.length === 0 && Object.keys(holder.attributes).length === 0;
  if (isSwitch && !isHolder(holder)) return [[holder.localName, "on"]];
  return [...own, ...children.flatMap((child) => storedProperties(child, meaning))];
}

function storedName(element: XmlElement, attribute: string): string {
  if (attribute === "val") return element.localName;
  return isHolder(element) ? attribute : `${element.localName} ${attribute}`;
}

/** Whether an element only holds properties, so that its name says nothing. */
function isHolder({ localName }: XmlElement): boolean {
  return /Pr$|properties$|^style$/.test(localName);
}
