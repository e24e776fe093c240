// What a user calls the attributes of a cell style, and their values.

import { inWords } from "../../../flow/named-settings.ts";
import type { Properties } from "../../../sheet/model.ts";
import { GENERAL } from "./number-format.ts";

export const PARENT_STYLE = "style:parent-style-name";
export const DATA_STYLE = "style:data-style-name";
export const PROTECTION = "style:cell-protect";
export const CONDITIONAL_FORMAT = "conditional format";

const PROPERTIES: readonly (readonly [RegExp, string])[] = [
  [/^data-style-name$/, "number format"],
  [/^parent-style-name$/, "style"],
  [/^font-(name|family|pitch|charset|style-name)/, "font"],
  [/^font-size/, "font size"],
  [/^font-weight/, "bold"],
  [/^font-style/, "italic"],
  [/^text-underline/, "underline"],
  [/^text-line-through/, "strikethrough"],
  [/^(color|use-window-font-color)$/, "font colour"],
  [/^text-align(-source)?$/, "alignment"],
  [/^vertical-align$/, "vertical alignment"],
  [/^wrap-option$/, "wrap"],
  [/^margin-left$/, "indent"],
  [/^rotation-angle$/, "rotation"],
];

/** An attribute that has no name here is a property of its own. */
export function propertyOf(holder: string, attribute: string): string {
  const localName = attribute.replace(/^.*[:}]/, "");
  const edge = /^border-(?:line-width-)?(top|bottom|left|right)$/.exec(localName)?.[1];
  if (edge) return `${edge} border`;
  if (localName === "background-color")
    return holder === "style:table-cell-properties" ? "fill" : "highlight";
  return (
    PROPERTIES.find(([pattern]) => pattern.test(localName))?.[1] ??
    inWords(attribute.replace(/-(asian|complex)$/, ""))
  );
}

/** Whether an attribute only comes along with another of its property. */
export function isImplied(attribute: string): boolean {
  return /:(font-(family-generic|pitch|charset|style-name)|text-align-source)/.test(attribute);
}

const withValue = (value: string, names: string): [string, string][] =>
  names.split(" ").map((name) => [name, value]);

/** Asian and complex scripts have the same defaults, under the prefix `style`. */
export const DEFAULTS = new Map([
  [PARENT_STYLE, "Default"],
  [DATA_STYLE, GENERAL],
  ["fo:background-color", "transparent"],
  ["fo:wrap-option", "no-wrap"],
  ["fo:margin-left", "0pt"],
  ["style:rotation-angle", "0"],
  ["style:direction", "ltr"],
  ["style:writing-mode", "page"],
  ["style:vertical-align", "automatic"],
  ["style:text-underline-color", "font-color"],
  ...withValue("10pt", "fo:font-size style:font-size"),
  ...withValue("normal", "fo:font-weight style:font-weight fo:font-style style:font-style"),
  ...withValue("true", "style:print-content style:use-window-font-color"),
  ...withValue("false", "style:repeat-content style:shrink-to-fit style:text-outline"),
  ...withValue("auto", "style:text-underline-width loext:vertical-justify css3t:text-justify"),
  ...withValue("none", "fo:border-top fo:border-bottom fo:border-left fo:border-right fo:text-shadow"),
  ...withValue("none", "style:diagonal-bl-tr style:diagonal-tl-br style:rotation-align style:shadow"),
  ...withValue(
    "none",
    "style:text-underline-style style:text-line-through-style style:text-line-through-type",
  ),
]);

const words = (entries: Record<string, string>): ReadonlyMap<string, string> =>
  new Map(Object.entries(entries));

export const WORDS = new Map([
  ["bold", words({ bold: "on", 700: "on", normal: "off" })],
  ["italic", words({ italic: "on", normal: "off" })],
  ["underline", words({ solid: "single" })],
  ["strikethrough", words({ solid: "on", single: "on", none: "off" })],
  ["alignment", words({ start: "left", end: "right" })],
  ["wrap", words({ wrap: "on", "no-wrap": "off" })],
  ["font colour", words({ true: "automatic" })],
]);

/** One attribute holds two properties. */
export function protectionProperties(value = "protected"): Record<string, string> {
  if (value === "hidden-and-protected") return { "formula hidden": "on, with its value" };
  return {
    ...(!value.includes("protected") && { locked: "off" }),
    ...(value.includes("formula-hidden") && { "formula hidden": "on" }),
  };
}

export function protectionValue({ locked, "formula hidden": hidden }: Partial<Properties>): string {
  if (hidden && hidden !== "on") return "hidden-and-protected";
  return [!locked && "protected", hidden && "formula-hidden"].filter(Boolean).join(" ") || "none";
}
