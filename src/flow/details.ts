// What a digest stands for, as named values. Only a diff asks for them, and only where two digests differ.
import type { Properties } from "../sheet/model.ts";
import { digestOf } from "../support/digest.ts";
import type { XmlElement } from "../xml/tree.ts";
import type { Meaning } from "./meaning.ts";
import { type Naming, namedSettings } from "./named-settings.ts";
import type { Details } from "./outline.ts";

/** All that the elements say, bar what `naming` skips. */
export function detailsOf(elements: readonly XmlElement[], meaning: Meaning, naming: Naming): Details {
  // Named values lack the order of elements, and the formatting within a paragraph.
  const orderOf = (element: XmlElement): string => {
    if (naming.skips?.(element) || meaning.keyOf(element) === "") return "";
    if (meaning.vocabulary.paragraphs.has(element.name)) return meaning.keyOf(element);
    const isMixed = element.elements().length > 0;
    const inner = element.children.map((child) => {
      if (typeof child !== "string") return orderOf(child);
      return isMixed ? child.trim() : "";
    });
    if (meaning.vocabulary.unordered.has(element.name)) inner.sort();
    return `${element.name}(${inner.join("")})`;
  };
  // A value that says "none" overrides an inherited one, so it is not the same as no value.
  const settings = Object.entries(namedSettings(elements, meaning, naming)).map(([name, value]) => [
    name || "content",
    value === "none" ? "off" : value,
  ]);
  return { settings: Object.fromEntries(settings), key: digestOf(elements.map(orderOf).join("")) };
}

export function joinDetails(...all: readonly (Partial<Details> | undefined)[]): Details {
  const join = (lists: readonly (Properties | undefined)[]): Properties => {
    const joined = new Map<string, string>();
    for (const [name, value] of lists.flatMap((list) => Object.entries(list ?? {}))) {
      let free = name;
      while (joined.has(free)) free = `inner ${free}`;
      joined.set(free, value);
    }
    return Object.fromEntries(joined);
  };
  return {
    settings: join(all.map((details) => details?.settings)),
    formats: join(all.map((details) => details?.formats)),
    key: all.map((details) => details?.key).join(" "),
    comments: {
      count: all.reduce((sum, details) => sum + (details?.comments?.count ?? 0), 0),
      key: all.map((details) => details?.comments?.key ?? "").join(" "),
    },
  };
}

/** The details of something attached, such as a notes page, with its name before each setting. */
export function attachedDetails(name: string, { settings, key }: Details): Details {
  const named = Object.entries(settings).map(([setting, value]) => [`${name} ${setting}`, value]);
  return { settings: Object.fromEntries([[name, "on"], ...named]), key };
}

/** The spelling by which a diff knows a position or a size, which a save may round. */
export function inCentimetres(centimetres: number): string {
  return `${Number(centimetres.toFixed(3))} cm`;
}
