// What a formula reads: its precedents, in Excel's word. The way in is `inputsOf`.
import { LAST_COLUMN, LAST_ROW } from "../address.ts";
import { type Reference, rewriteReferences } from "../references.ts";
import type { Bounds } from "./area-index.ts";

/** A word that may be a defined name or a table, with what follows it in brackets. All is in lower case. */
export interface NameUse {
  /** "" for `[@Price]`, which means the table that the formula is in. */
  readonly name: string;
  readonly columns: readonly string[];
  readonly isThisRow: boolean;
}

/** What the result of a formula depends on. */
export interface Inputs {
  readonly formula: string;
  /** The formula without its references, in lower case outside strings. */
  readonly withoutReferences: string;
  readonly references: readonly Reference[];
  readonly nameUses: readonly NameUse[];
  /** Which cells it reads besides: none, any on the sheets that it refers to, or any at all. */
  readonly reach: "named" | "sheets" | "workbook";
  readonly readsPositions: boolean;
  readonly readsHiddenRows: boolean;
}

const BRACKETS = String.raw`\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]`;
const TOKEN = new RegExp(
  String.raw`"(?:[^"]|"")*"|'(?:[^']|'')*'|([\p{L}_\\][\p{L}\p{N}_.\\?]*)(\(|${BRACKETS})?|(${BRACKETS})|:`,
  "gu",
);
const SPECIFIER = /\[@?((?:'.|[^[\]'])*)\]/g;
/** Excel and LibreOffice store newer functions with these. */
const FUNCTION_PREFIX = /^(_xlfn\.|_xlws\.|com\.microsoft\.)+/;
/** Functions that may read cells which their arguments do not name. */
const READS_WORKBOOK =
  /^(indirect|cell|info|sheets?|formula(text)?|getpivotdata|table|multiple\.operations|evaluate)$/;

export function inputsOf(formula: string): Inputs {
  const references: Reference[] = [];
  const nameUses: NameUse[] = [];
  const calls: string[] = [];
  const blanked = rewriteReferences(formula, (reference) => {
    references.push(reference);
    return "@";
  });
  const withoutReferences = blanked.replace(
    TOKEN,
    (token, word?: string, suffix?: string, brackets?: string) => {
      if (token.startsWith('"')) return token;
      const name = word?.toLowerCase() ?? "";
      // As in `A1:INDEX(…)`, the range operator reads cells between its ends, like OFFSET.
      if (token === ":") calls.push("offset");
      else if (suffix === "(") calls.push(name.replace(FUNCTION_PREFIX, ""));
      else if (word ?? brackets) nameUses.push(nameUseOf(name, (suffix ?? brackets ?? "").toLowerCase()));
      return token.toLowerCase();
    },
  );
  const isOffset = calls.includes("offset");
  const readsWorkbook =
    calls.some((name) => READS_WORKBOOK.test(name)) ||
    references.some(({ sheet }) => sheet?.includes(":") && !sheet.includes("[")) ||
    (isOffset && nameUses.length > 0);
  const readsSheets =
    isOffset || (calls.some((name) => /^(sum|average)if$/.test(name)) && isUneven(references));
  return {
    formula,
    withoutReferences,
    references,
    // A function may be a name that is defined as a LAMBDA.
    nameUses: [...nameUses, ...calls.map((name) => nameUseOf(name, ""))],
    reach: readsWorkbook ? "workbook" : readsSheets ? "sheets" : "named",
    readsPositions: calls.includes("row") || calls.includes("column"),
    readsHiddenRows: calls.includes("subtotal") || calls.includes("aggregate"),
  };
}

export function areaOf({ corners }: Reference): Bounds {
  const [first, last] = [corners[0], corners.at(-1)];
  const [top, bottom] = [first?.row ?? 1, last?.row ?? LAST_ROW];
  const [left, right] = [first?.column ?? 1, last?.column ?? LAST_COLUMN];
  return {
    top: Math.min(top, bottom),
    bottom: Math.max(top, bottom),
    left: Math.min(left, right),
    right: Math.max(left, right),
  };
}

/** SUMIF resizes the range that it adds up to the size of the one that it tests. */
function isUneven(references: readonly Reference[]): boolean {
  const heights = references.map(areaOf).map(({ top, bottom }) => bottom - top);
  return new Set(heights.filter(Boolean)).size > 1;
}

function nameUseOf(name: string, brackets: string): NameUse {
  const specifiers = [...brackets.matchAll(SPECIFIER)].map(([, specifier = ""]) => specifier);
  return {
    name,
    columns: specifiers
      .filter((text) => text && !text.startsWith("#"))
      .map((text) => text.replace(/'(.)/g, "$1")),
    isThisRow: brackets.startsWith("[@") || specifiers.includes("#this row"),
  };
}
