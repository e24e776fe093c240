// ODF spells a number format as elements, in a data style such as `number:date-style`. Users know format codes.
import { inWords } from "../../../flow/named-settings.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { SpreadsheetMeaning } from "../meaning.ts";

export const GENERAL = "General";
/** The short and the long code of each part of a date or a time. */
const CODES = new Map([
  ["day", ["D", "DD"]],
  ["month", ["M", "MM"]],
  ["year", ["YY", "YYYY"]],
  ["day-of-week", ["DDD", "DDDD"]],
  ["hours", ["h", "hh"]],
  ["minutes", ["m", "mm"]],
  ["seconds", ["s", "ss"]],
  ["am-pm", ["AM/PM"]],
  ["text-content", ["@"]],
  ["boolean", ["BOOLEAN"]],
]);
/** What the code stands for, or what a save makes up. */
const IN_CODE = /:(name|volatile|style|textual|grouping|decimal-places|min-(decimal-places|integer-digits))$/;

/** A data style as a format code such as `#,##0.00`. What no code can say follows in brackets. */
export function numberFormatOf(user: XmlElement, name: string, meaning: SpreadsheetMeaning): string {
  const style = meaning.styleOf(user, name);
  if (!style) return name;
  const cases = style.elements("style:map").map(({ attributes }) => {
    const applied = meaning.styleOf(style, attributes["style:apply-style-name"]);
    const condition = attributes["style:condition"] ?? "";
    return `[${condition.replace("value()", "")}]${applied ? codeOf(applied) : ""}`;
  });
  return [...cases, codeOf(style)].join(";");
}

function codeOf(style: XmlElement): string {
  const parts = style.elements().filter(({ name }) => name !== "style:map");
  const code = parts.map((part) => partCode(part) + remarksOn(part)).join("");
  // Only in a percentage style does the sign multiply by a hundred.
  return (style.localName === "percentage-style" ? code : code.replaceAll("%", '"%"')) + remarksOn(style);
}

function partCode(part: XmlElement): string {
  const { localName, attributes, text } = part;
  if (localName === "text") return /[\p{L}\d#@]/u.test(text) ? `"${text}"` : text;
  if (localName === "currency-symbol") return `[$${text}]`;
  if (localName === "text-properties") return "";
  if (localName === "number")
    return (
      digitsOf(part) +
      part
        .elements()
        .map((inner) => `"${inner.text}"${remarksOn(inner)}`)
        .join("")
    );
  const [short, long = short] = CODES.get(localName) ?? [];
  if (short === undefined) return `[${inWords(localName)} ${text || digitsOf(part)}]`;
  const decimals = "0".repeat(digitCount(attributes["number:decimal-places"]));
  const inLetters = attributes["number:textual"] === "true" ? "MM" : "";
  return inLetters + (attributes["number:style"] === "long" ? long : short) + (decimals && `.${decimals}`);
}

function digitsOf({ attributes }: XmlElement): string {
  const { "number:decimal-places": places, "number:min-integer-digits": digits } = attributes;
  const isGrouped = attributes["number:grouping"] === "true";
  if (places === undefined && !isGrouped && digitCount(digits) <= 1) return GENERAL;
  const least = attributes["number:min-decimal-places"] ?? attributes["loext:min-decimal-places"] ?? places;
  const whole = "0".repeat(digitCount(digits)).padStart(isGrouped ? 4 : 1, "#");
  const decimals = "0".repeat(digitCount(least)).padEnd(digitCount(places), "#");
  return (isGrouped ? `${whole.slice(0, -3)},${whole.slice(-3)}` : whole) + (decimals && `.${decimals}`);
}

/** No application shows more. */
function digitCount(value: string | undefined): number {
  return Math.min(Math.max(Number(value) || 0, 0), 100);
}

function remarksOn({ attributes }: XmlElement): string {
  const names = Object.keys(attributes).filter((name) => !IN_CODE.test(name));
  return names
    .sort()
    .map((name) => `[${inWords(name)} ${attributes[name]}]`)
    .join("");
}
