import { columnName, columnNumber } from "../../../sheet/address.ts";

/** How a row or cell ends that is only there to fill a gap. A checkout takes it out again. */
export const FILLER_END = "  />";

const SHEET_DATA = /<((?:[^\s<>:/]+:)?)sheetData>/;
const ADDRESS = /(?:^|\s)r\s*=\s*["']([A-Za-z]{0,3})(\d{1,8})["']/;
/** Ends before a tag. V8 gathers all matches before it replaces one, so a large grid is taken in stretches. */
const STRETCH = /.{1,32768}[^<]*/gs;

/** The start tag of a row or a cell. */
export interface GridTag {
  readonly markup: string;
  readonly isRow: boolean;
  /** With the file's own prefix. */
  readonly name: string;
  /** All that follows the name. */
  readonly rest: string;
  readonly hasAddress: boolean;
  /** Where it is, by its address or else by position. */
  readonly row: number;
  readonly column: number;
  /** How many rows or cells its address skips. Negative if it is out of order. */
  readonly gap: number;
}

/** The attribute as spreadsheet programs write it, first in the tag. */
export function usualAddress({ isRow, row, column }: GridTag): string {
  return ` r="${isRow ? "" : columnName(column)}${row}"`;
}

/**
 * Replaces each start tag of a row or cell. It builds no tree, because every checkout runs it. Undefined if there is
 * no grid, or one with markup in which a tag might not be what it seems.
 */
export function rewriteGrid(text: string, rewrite: (tag: GridTag) => string): string | undefined {
  const opening = SHEET_DATA.exec(text.slice(0, text.indexOf("sheetData>") + "sheetData>".length));
  if (!opening) return undefined;
  const [start, prefix = ""] = [opening.index, opening[1]];
  const end = text.indexOf(`</${prefix}sheetData>`, start);
  if (end < 0 || !/^[\w:]*$/.test(prefix)) return undefined;
  const grid = text.slice(start, end);
  if (/<[!?]|extLst>|AlternateContent>/.test(grid)) return undefined;

  let [row, column] = [0, 0];
  const startTag = new RegExp(`<(${prefix}(?:row|c))((?=[\\s/>])[^<>]*>)`, "g");
  const rewriteTag = (markup: string, name: string, rest: string): string => {
    const isRow = name.endsWith("row");
    const address = ADDRESS.exec(rest);
    const next = (isRow ? row : column) + 1;
    let place = next;
    if (address) place = isRow ? Number(address[2]) : columnNumber(address[1] ?? "");
    [row, column] = isRow ? [place, 0] : [row, place];
    return rewrite({
      markup,
      isRow,
      name,
      rest,
      hasAddress: address !== null,
      row,
      column,
      gap: place - next,
    });
  };
  const rewritten = grid.replace(STRETCH, (stretch) => stretch.replace(startTag, rewriteTag));
  return text.slice(0, start) + rewritten + text.slice(end);
}

/** The offset after the byte-order mark and the XML declaration, where the marker goes. */
export function markerOffset(text: string): number {
  return /^\ufeff?(<\?xml[^>]*>)?/.exec(text)?.[0].length ?? 0;
}
