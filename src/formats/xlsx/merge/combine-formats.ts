// A cell has one `xf`, so a cell that both sides formatted needs a new one, with a new font or border if need be.
import { newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { BORDER_PROPERTIES, FONT_PROPERTIES, SETTING_PROPERTIES } from "../cell-formats.ts";

/** One side's cell format, and the way from its markup to the result's. */
export interface FormatSource {
  readonly xf: XmlElement | undefined;
  readonly font: XmlElement | undefined;
  readonly border: XmlElement | undefined;
  /** An attribute of `xf`, as the result must have it. */
  attribute(name: string): string | undefined;
  markupOf(element: XmlElement): string;
}

export interface FormatTarget {
  /** The result's styles, for which the markup is spelled. */
  readonly root: XmlElement;
  /** The position of a new entry in a list. */
  add(list: string, markup: string): string;
}

/** The markup of an `xf` that has the properties in `taken` from `other`, and all the rest from `main`. */
export function combineFormats(
  main: FormatSource,
  other: FormatSource,
  taken: readonly string[],
  { root, add }: FormatTarget,
): string {
  const sourceOf = (property: string): FormatSource => (taken.includes(property) ? other : main);
  const childOf = (holder: "xf" | "font" | "border", name: string, property: string): string => {
    const child = sourceOf(property)[holder]?.child(name);
    return child ? sourceOf(property).markupOf(child) : "";
  };

  function entryOf(
    holder: "font" | "border",
    properties: Readonly<Record<string, string>>,
  ): string | undefined {
    if (!Object.values(properties).some((property) => taken.includes(property)))
      return main.attribute(`${holder}Id`);
    const children = Object.entries(properties).map(([name, property]) => childOf(holder, name, property));
    const directions = holder === "border" ? sourceOf("diagonal border").border?.attributes : undefined;
    return add(`${holder}s`, newElement(root, holder, directions, children.join("")));
  }

  const settings = Object.entries(SETTING_PROPERTIES).map(([name, properties]) => {
    const values = Object.entries(properties).map(
      ([attribute, [property]]) =>
        [attribute, sourceOf(property).xf?.child(name)?.attributes[attribute]] as const,
    );
    return values.some(([, value]) => value !== undefined)
      ? newElement(root, name, Object.fromEntries(values))
      : "";
  });
  const attributes = {
    numFmtId: sourceOf("number format").attribute("numFmtId"),
    fontId: entryOf("font", FONT_PROPERTIES),
    fillId: sourceOf("fill").attribute("fillId"),
    borderId: entryOf("border", BORDER_PROPERTIES),
    xfId: sourceOf("style").attribute("xfId"),
    quotePrefix: main.attribute("quotePrefix"),
    pivotButton: sourceOf("pivot button").attribute("pivotButton"),
    // Without these a program may take the named style's values instead.
    applyNumberFormat: "1",
    applyFont: "1",
    applyFill: "1",
    applyBorder: "1",
    applyAlignment: "1",
    applyProtection: "1",
  };
  return newElement(root, "xf", attributes, settings.join("") + childOf("xf", "extLst", "extensions"));
}
