// Finds and rewrites the cell references in a formula in A1 notation. Nothing else of a formula is parsed.
import { columnName, columnNumber, LAST_COLUMN } from "./address.ts";

/** One end of a reference. A whole column has no row, and a whole row no column. */
export interface Corner {
  readonly row: number | undefined;
  readonly column: number | undefined;
  readonly isRowFixed: boolean;
  readonly isColumnFixed: boolean;
}

export interface Reference {
  /** Unquoted; undefined for the formula's own sheet. It may name another workbook or a run of sheets. */
  readonly sheet: string | undefined;
  /** One for a cell, two for a range. */
  readonly corners: readonly Corner[];
}

export const LOST_REFERENCE = "#REF!";

const NAME_CHARACTER = String.raw`[\p{L}\p{N}_.\\?]`;
const STRING = '"(?:[^"]|"")*"';
const QUOTED_SHEET = "'(?:[^']|'')*'";
const BARE_SHEET = String.raw`(?:\[\d+\])?${NAME_CHARACTER}+(?::${NAME_CHARACTER}+)?`;
const [COLUMN, ROW] = [String.raw`\$?[A-Za-z]{1,3}`, String.raw`\$?\d{1,8}`];
const AREA = `${COLUMN}${ROW}(?::${COLUMN}${ROW})?|${COLUMN}:${COLUMN}|${ROW}:${ROW}`;
const TABLE_COLUMN = String.raw`\[(?:'.|[^\[\]'])*\]`;
// Strings, names and the brackets of `Table[Q1]` are matched too, so that nothing in them is taken for a cell.
const TOKEN = new RegExp(
  `${STRING}|(?:(${QUOTED_SHEET}|${BARE_SHEET})!)?(${AREA})(?!${NAME_CHARACTER}|[(![])` +
    `|${QUOTED_SHEET}|${TABLE_COLUMN}|${NAME_CHARACTER}+`,
  "gu",
);

/** Replaces each reference in a formula in A1 notation, and keeps all else as it is spelled. */
export function rewriteReferences(formula: string, rewrite: (reference: Reference) => string): string {
  return formula.replace(TOKEN, (token, sheet: string | undefined, area: string | undefined) => {
    if (area === undefined) return token;
    const corners = area.includes(":") ? area.split(":").map(parseCorner) : [parseCorner(area)];
    if (corners.some(({ column = 0 }) => column > LAST_COLUMN)) return token;
    return rewrite({ sheet: sheet && unquoteSheet(sheet), corners });
  });
}

export function referencesIn(formula: string): Reference[] {
  const references: Reference[] = [];
  rewriteReferences(formula, (reference) => {
    references.push(reference);
    return "";
  });
  return references;
}

/** The formula with its references blanked out, which no insertion or renaming changes. */
export function withoutReferences(formula: string): string {
  return formula.replace(TOKEN, (token, _sheet, area: string | undefined) =>
    area === undefined ? token : "@",
  );
}

/** The formula as it reads when copied so many rows down and columns to the right. */
export function copyFormula(formula: string, down: number, right: number): string {
  return rewriteReferences(formula, ({ sheet, corners }) => {
    const moved = corners.map((corner) => ({
      ...corner,
      row: corner.row && corner.row + (corner.isRowFixed ? 0 : down),
      column: corner.column && corner.column + (corner.isColumnFixed ? 0 : right),
    }));
    const isOffGrid = moved.some(({ row = 1, column = 1 }) => row < 1 || column < 1);
    return isOffGrid ? LOST_REFERENCE : spellReference({ sheet, corners: moved });
  });
}

/** `spellRow` may write something else for a row's number. */
export function spellReference(
  { sheet, corners }: Reference,
  spellRow: (corner: Corner) => string = ({ row }) => String(row),
): string {
  const spelled = corners.map((corner) => {
    const { row, column, isRowFixed, isColumnFixed } = corner;
    const letters = column === undefined ? "" : (isColumnFixed ? "$" : "") + columnName(column);
    return row === undefined ? letters : letters + (isRowFixed ? "$" : "") + spellRow(corner);
  });
  return (sheet === undefined ? "" : `${quoteSheet(sheet)}!`) + spelled.join(":");
}

export function parseCorner(spelled: string): Corner {
  const rowStart = spelled.search(/\$?\d/);
  const column = columnNumber(spelled.startsWith("$") ? spelled.slice(1) : spelled);
  const isRowFixed = spelled[rowStart] === "$";
  return {
    row: rowStart < 0 ? undefined : Number(spelled.slice(rowStart + Number(isRowFixed))),
    column: column || undefined,
    isRowFixed,
    isColumnFixed: column > 0 && spelled.startsWith("$"),
  };
}

export function unquoteSheet(spelled: string): string {
  return spelled.startsWith("'") ? spelled.slice(1, -1).replaceAll("''", "'") : spelled;
}

export function quoteSheet(name: string): string {
  const isPlain = /^(\[\d+\])?[\p{L}_][\p{L}\p{N}_.:]*$/u.test(name) && !/^[a-z]{1,3}\d+$/i.test(name);
  return isPlain ? name : `'${name.replaceAll("'", "''")}'`;
}
