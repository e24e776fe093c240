import { isTrue } from "../opc/flag.ts";
import type { StoredCell } from "./stored-rows.ts";
import { type RichText, readRichText, richText, unescapeText } from "./strings.ts";
import type { Workbook } from "./workbook.ts";

/** A number, a text, or what is shown as it is: TRUE, an error, an ISO date, or "" for nothing. */
export type Value = number | RichText | string;

/** What a cell holds: the typed value, or the stored result of its formula. */
export function storedValueOf({ type, value, element }: StoredCell, { meaning, strings }: Workbook): Value {
  const inline = element?.child("is");
  if (inline) return readRichText(inline, meaning);
  if (value === undefined) return "";
  if (type === "inlineStr" || (type === "str" && value)) return richText(unescapeText(value));
  const trimmed = value.trim();
  if (trimmed === "") return "";
  if (type === "s") return strings[Number(value)] ?? richText(`(no string ${value})`);
  if (type === "b") return isTrue(trimmed) ? "TRUE" : "FALSE";
  const number = Number(value);
  return type === "e" || type === "d" || !Number.isFinite(number) ? value : number;
}
