/** The size of a sheet since Excel 2007. */
export const LAST_ROW = 1_048_576;
export const LAST_COLUMN = 16_384;

export const LAST_LINE = { rows: LAST_ROW, columns: LAST_COLUMN };

const LETTERS = 26;
const BEFORE_A = 64;

/** Rows and columns count from 1. */
export interface Address {
  readonly row: number;
  readonly column: number;
}

/** 1 is "A" and 27 is "AA". */
export function columnName(column: number): string {
  let name = "";
  for (let rest = column; rest > 0; rest = Math.floor((rest - 1) / LETTERS))
    name = String.fromCharCode(BEFORE_A + 1 + ((rest - 1) % LETTERS)) + name;
  return name;
}

export function spellAddress({ row, column }: Address): string {
  return columnName(column) + row;
}

/** The column named by the leading letters of "AA" or "AA7", or 0 if there are none. */
export function columnNumber(name: string): number {
  let column = 0;
  for (let index = 0; index < name.length && name.charCodeAt(index) > BEFORE_A; index++)
    column = column * LETTERS + (name.charCodeAt(index) & 0x1f);
  return column;
}

/** The first cell of "B2" or "B2:C4", and how far the range reaches. */
export function parseRange(range = ""): (Address & { rows: number; columns: number }) | undefined {
  const match = /^([a-z]{1,3})(\d{1,8})(?::([a-z]{1,3})(\d{1,8}))?$/i.exec(range.replaceAll("$", ""));
  if (!match) return undefined;
  const [, left = "", top, right = left, bottom = top] = match;
  const [row, column] = [Number(top), columnNumber(left)];
  return { row, column, rows: Number(bottom) - row + 1, columns: columnNumber(right) - column + 1 };
}
