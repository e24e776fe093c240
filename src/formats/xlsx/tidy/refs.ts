import { LAST_COLUMN } from "../../../sheet/address.ts";
import { decodeXml } from "../../../xml/encoding.ts";
import type { Part } from "../../../zip/archive.ts";
import { isTrue } from "../../opc/flag.ts";
import { lacksAddresses, REFS_MARKER } from "../../tidy/marker.ts";
import { FILLER_END, type GridTag, markerOffset, rewriteGrid, type Unfold, usualAddress } from "./grid.ts";

/** After a wider gap the address stays, so that a sparse sheet cannot swell. */
const WIDEST_GAP = { rows: 64, cells: 16 };

/**
 * The `refs` rule. A short gap is filled with blank rows or cells that look as the gap did, since an address after it
 * would change with every row inserted above. Undefined if the sheet has to stay as it is.
 */
export function withoutAddresses(sheet: Part, unfold: Unfold): Buffer | undefined {
  const source = decodeXml(sheet.name, sheet.data);
  const head = source.text.slice(0, source.text.indexOf("sheetData>"));
  const [blankRow, columnStyles] = [blankRowOf(head), columnStylesOf(head)];
  let [rowTag, isFullyAddressed, hasDropped] = ["", true, false];

  const blankCell = (column: number): string => {
    const isRowStyled = isTrue(attributeIn(rowTag, "customFormat"));
    const style = isRowStyled ? attributeIn(rowTag, "s") : columnStyles[column];
    return style ? ` s="${style}"` : "";
  };
  const fillersBefore = ({ name, isRow, gap, column }: GridTag): string | undefined => {
    if (gap === 0) return "";
    if (gap < 0 || gap > (isRow ? WIDEST_GAP.rows : WIDEST_GAP.cells)) return undefined;
    if (isRow) return blankRow === undefined ? undefined : `<${name}${blankRow}${FILLER_END}`.repeat(gap);
    const blanks = Array.from({ length: gap }, (_, index) => blankCell(column - gap + index));
    return blanks.map((attributes) => `<${name}${attributes}${FILLER_END}`).join("");
  };

  const dropAddress = (tag: GridTag): string => {
    if (tag.isRow) rowTag = tag.rest;
    isFullyAddressed &&= tag.hasAddress;
    const address = usualAddress(tag);
    const remainder = tag.rest.slice(address.length);
    const isRestorable =
      tag.rest.startsWith(address) && /^[\s/>]/.test(remainder) && !tag.rest.endsWith(FILLER_END);
    const fillers = isRestorable ? fillersBefore(tag) : undefined;
    if (fillers === undefined) return tag.markup;
    hasDropped = true;
    return `${fillers}<${tag.name}${remainder}`;
  };

  const offset = markerOffset(source.text);
  const marked = source.text.slice(0, offset) + REFS_MARKER + source.text.slice(offset);
  const data = rewriteGrid({ ...source, text: marked }, dropAddress, unfold);
  // Had some addresses never been there, a checkout could not tell which.
  if (!data || !hasDropped || !isFullyAddressed) return undefined;
  return lacksAddresses({ ...sheet, data }) ? data : undefined;
}

/** The attributes of a row that looks like one left out. Undefined where rows left out are hidden. */
function blankRowOf(head: string): string | undefined {
  const [format = ""] = tagsIn(head, "sheetFormatPr");
  if (isTrue(attributeIn(format, "zeroHeight"))) return undefined;
  const height = isTrue(attributeIn(format, "customHeight")) && attributeIn(format, "defaultRowHeight");
  return height ? ` ht="${height}" customHeight="1"` : "";
}

function columnStylesOf(head: string): (string | undefined)[] {
  const styles = new Array<string | undefined>(LAST_COLUMN + 1);
  for (const tag of tagsIn(head, "col")) {
    const [first, last] = [Number(attributeIn(tag, "min")), Number(attributeIn(tag, "max"))];
    styles.fill(attributeIn(tag, "style"), first, last + 1);
  }
  return styles;
}

function tagsIn(markup: string, localName: string): string[] {
  return markup.match(new RegExp(`<(?:\\w+:)?${localName}\\s[^<>]*>`, "g")) ?? [];
}

/** Reads a number or a flag. */
function attributeIn(tag: string, name: string): string | undefined {
  return new RegExp(`\\s${name}\\s*=\\s*["']([\\w.]*)`).exec(tag)?.[1];
}
