import { BUILT_IN, NEED_OPEN_SOURCE, UNPORTABLE } from "./functions.ts";

/**
 * What a recalculation does to a formula's result: gives it again, gives it only in some programs or from the
 * workbook's copy of linked data, or may replace it with an error.
 */
export type Recomputing = "reliable" | "doubtful" | "harmful";

const STRING = /"[^"]*"/g;
const QUOTED_SHEET = /'[^']*'/g;
const LINK = /\[\d+\]|\.xl\w{1,2}[\]'!]|\|/i;
/** With the bracket after it, if it calls a function. */
const WORD = /[\p{L}\p{N}_.\\]+\(?/gu;

/** `doubtfulNames` are the defined names, in upper case, whose own formulas are not reliable. */
export function recomputingOf(formula: string, doubtfulNames: ReadonlySet<string>): Recomputing {
  const code = formula.replace(STRING, "").toUpperCase();
  // LibreOffice cannot work out every reference to a table's column.
  let isUnportable = code.includes("[");
  let [isLinked, needsOpenSource] = [LINK.test(code), false];
  for (const word of code.replace(QUOTED_SHEET, "").match(WORD) ?? []) {
    if (!word.endsWith("(")) {
      isLinked ||= doubtfulNames.has(word);
      continue;
    }
    const name = word.slice(0, -1).replace(/^(_XLFN\.|_XLWS\.)+/, "");
    if (!BUILT_IN.has(name)) return "harmful";
    isUnportable ||= UNPORTABLE.has(name);
    needsOpenSource ||= NEED_OPEN_SOURCE.has(name);
  }
  if (isLinked && needsOpenSource) return "harmful";
  return isLinked || isUnportable ? "doubtful" : "reliable";
}
