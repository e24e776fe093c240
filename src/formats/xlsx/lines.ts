// The size, visibility and own format of rows (CT_Row) and columns (CT_Col).
import { LAST_COLUMN } from "../../sheet/address.ts";
import type { GridLine, GridRow, Properties } from "../../sheet/model.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { isTrue } from "../opc/flag.ts";
import type { CellFormats, ComparableFormat } from "./cell-formats.ts";
import type { CellSource } from "./cells.ts";
import type { StoredAttributes, StoredRow } from "./stored-rows.ts";

/** A row, a `col`, or undefined for a row that has only notes. */
export type LineSource = StoredRow | XmlElement | undefined;
export type XlsxLine = GridLine<LineSource>;
export type XlsxRow = GridRow<CellSource, LineSource>;

/** In characters: the 64 pixels of Excel's default column, in Calibri 11. */
export const USUAL_WIDTH = 9.140625;
const POINTS_IN_PIXEL = 0.75;

export function storedRowOf(line: XlsxLine | undefined): StoredRow | undefined {
  return line?.source && "cells" in line.source ? line.source : undefined;
}

/**
 * The key of a row's or column's settings. LibreOffice cuts a height to whole pixels. Widths are left out, since a save
 * on another screen changes them all a little, and no key can allow for that.
 */
export function settingsKey(attributes: StoredAttributes, formats: CellFormats): string {
  const { hidden, collapsed, outlineLevel, customHeight, ht } = attributes;
  let key = formatOfLine(attributes, formats)?.key ?? "";
  if (isTrue(hidden)) key += " hidden";
  if (isTrue(collapsed)) key += " collapsed";
  if (Number(outlineLevel)) key += ` level=${outlineLevel}`;
  if (isTrue(customHeight)) key += ` height=${Math.floor(Number(ht) / POINTS_IN_PIXEL)}`;
  return key;
}

/** A width is in whole characters, which the rounding of a save seldom changes. */
export function settingsOf({ source }: XlsxLine, sheet: XmlElement, formats: CellFormats): Properties {
  const attributes = source?.attributes ?? {};
  const { hidden, collapsed, outlineLevel, customHeight, ht, width } = attributes;
  const usual = sheet.child("sheetFormatPr")?.attributes.defaultColWidth ?? USUAL_WIDTH;
  const characters = Math.round(Number(width ?? usual));
  return {
    ...(isTrue(customHeight) && { height: String(Number(ht)) }),
    ...(characters !== Math.round(Number(usual)) && { width: String(characters) }),
    ...(isTrue(hidden) && { hidden: "on" }),
    ...(isTrue(collapsed) && { collapsed: "on" }),
    ...(Number(outlineLevel) > 0 && { "outline level": String(Number(outlineLevel)) }),
    ...formatOfLine(attributes, formats)?.properties,
  };
}

function formatOfLine(
  { style, s, customFormat }: StoredAttributes,
  formats: CellFormats,
): ComparableFormat | undefined {
  const index = isTrue(customFormat) ? s : style;
  return index === undefined ? undefined : formats.at(index);
}

export function readColumns(sheet: XmlElement, formats: CellFormats): XlsxLine[] {
  const elements = sheet.elements("cols").flatMap((list) => list.elements("col"));
  let next = 1;
  return elements
    .toSorted((left, right) => Number(left.attributes.min) - Number(right.attributes.min))
    .flatMap((source) => {
      const start = Math.max(Number(source.attributes.min), next);
      const count = Math.min(Number(source.attributes.max), LAST_COLUMN) - start + 1;
      if (!(count > 0)) return [];
      next = start + count;
      return { start, count, settings: settingsKey(source.attributes, formats), source };
    });
}
