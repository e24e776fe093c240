import { parseCorner, type Reference, spellReference, unquoteSheet } from "../references.ts";

const SHEET = String.raw`\$?('(?:[^']|'')*'|[^\][.':#]*)`;
const CORNER = String.raw`\.(\$?[A-Z]+\$?\d*|\$?\d+)`;
const TOKEN = new RegExp(String.raw`"(?:[^"]|"")*"|\[${SHEET}${CORNER}(?::${SHEET}${CORNER})?\]`, "g");

/** Replaces each reference such as `[.A1]` or `[$Data.A1:.B2]`, and keeps all else as it is spelled. */
export function rewriteOdfReferences(formula: string, rewrite: (reference: Reference) => string): string {
  return formula.replace(TOKEN, (token, firstSheet = "", first?: string, lastSheet = "", last?: string) => {
    if (first === undefined) return token;
    const sheets = new Set([firstSheet, lastSheet].filter(Boolean).map(unquoteSheet));
    const corners = (last === undefined ? [first] : [first, last]).map(parseCorner);
    return rewrite({ sheet: [...sheets].join(":") || undefined, corners });
  });
}

/** An OpenFormula such as `of:=SUM([.A1:.A3])` in A1 notation, without the `=`. */
export function toA1(formula: string): string {
  return rewriteOdfReferences(formula.replace(/^(\w+:)?=/, ""), (reference) => spellReference(reference));
}
