import { columnName, columnNumber } from "../../../sheet/address.ts";
import { encodePieces } from "../../../xml/encoding.ts";
import type { XmlSource } from "../../../xml/tree.ts";

/** How a row or cell ends that is only there to fill a gap. A checkout takes it out again. */
export const FILLER_END = "  />";

const SHEET_DATA = /<((?:[^\s<>:/]+:)?)sheetData>/;
const ADDRESS = /(?:^|\s)r\s*=\s*["']([A-Za-z]{0,3})(\d{1,8})["']/;
/** A sheet is encoded in pieces of about this many characters, which take less memory than its whole text. */
const PIECE_LENGTH = 32 * 1024;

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

/** Gives the pieces of text that a part of a sheet stands for. None may end inside a tag. */
export type Unfold = (text: string) => Iterable<string>;

/** The attribute as spreadsheet programs write it, first in the tag. */
export function usualAddress({ isRow, row, column }: GridTag): string {
  return ` r="${isRow ? "" : columnName(column)}${row}"`;
}

/**
 * The bytes of a sheet with each start tag of a row or cell replaced. It builds no tree, because every checkout runs
 * it. Undefined if there is no grid, or one with markup in which a tag might not be what it seems.
 */
export function rewriteGrid(
  { text, encoding }: XmlSource,
  rewrite: (tag: GridTag) => string,
  unfold: Unfold = (whole) => [whole],
): Buffer | undefined {
  const opening = SHEET_DATA.exec(text.slice(0, text.indexOf("sheetData>") + "sheetData>".length));
  if (!opening) return undefined;
  const [start, prefix = ""] = [opening.index, opening[1]];
  const end = text.indexOf(`</${prefix}sheetData>`, start);
  if (end < 0 || !/^[\w:]*$/.test(prefix)) return undefined;
  const grid = text.slice(start, end);
  if (/<[!?]|extLst>|AlternateContent>/.test(grid)) return undefined;

  const startTag = new RegExp(`<(${prefix}(?:row|c))((?=[\\s/>])[^<>]*>)`, "g");
  const locate = tagLocator();
  function* pieces(): Generator<string> {
    yield* unfold(text.slice(0, start));
    for (const rows of unfold(grid)) {
      let [piece, position] = ["", 0];
      for (let match = startTag.exec(rows); match; match = startTag.exec(rows)) {
        piece += rows.slice(position, match.index) + rewrite(locate(match));
        position = startTag.lastIndex;
        if (piece.length < PIECE_LENGTH) continue;
        yield piece;
        piece = "";
      }
      yield piece + rows.slice(position);
    }
    yield* unfold(text.slice(end));
  }
  return encodePieces(encoding, pieces());
}

/** In SpreadsheetML, a row or cell with no address follows the one before it. So the tags must come in order. */
function tagLocator(): (startTag: RegExpExecArray) => GridTag {
  let [row, column] = [0, 0];
  return ({ 0: markup, 1: name = "", 2: rest = "" }) => {
    const isRow = name.endsWith("row");
    const address = ADDRESS.exec(rest);
    const next = (isRow ? row : column) + 1;
    let place = next;
    if (address) place = isRow ? Number(address[2]) : columnNumber(address[1] ?? "");
    row = isRow ? place : row;
    column = isRow ? 0 : place;
    return { markup, isRow, name, rest, hasAddress: address !== null, row, column, gap: place - next };
  };
}

/** The offset after the byte-order mark and the XML declaration, where the marker goes. */
export function markerOffset(text: string): number {
  return /^\ufeff?(<\?xml[^>]*>)?/.exec(text)?.[0].length ?? 0;
}
