import { inWords } from "../../../flow/named-settings.ts";
import type { Properties } from "../../../sheet/model.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { lengthsIn } from "../../odf/lengths.ts";
import type { SpreadsheetMeaning } from "../meaning.ts";
import { STYLE_NAME } from "../names.ts";
import { groupsOf } from "../scan.ts";

/** LibreOffice's, which a column has whether or not the file lists it. */
const DEFAULT_WIDTH = "2.26 cm";

/** The size, visibility and grouping of a row or a column. */
export function lineSettings(line: XmlElement, meaning: SpreadsheetMeaning): Properties {
  const properties: Record<string, string> = {};
  for (const holder of meaning.styleOf(line, line.attributes[STYLE_NAME])?.elements() ?? []) {
    for (const name of Object.keys(holder.attributes)) {
      const value = meaning.attributeOf(holder, name);
      if (value === undefined || value === "auto" || value === "false") continue;
      if (name === "style:row-height") properties.height = rounded(value);
      else if (name === "style:column-width") properties.width = rounded(value);
      else properties[inWords(name)] = value;
    }
  }
  if (properties.width === DEFAULT_WIDTH) delete properties.width;

  const { "table:visibility": visibility = "visible" } = line.attributes;
  if (visibility !== "visible") properties.hidden = visibility === "filter" ? "by a filter" : "on";
  const groups = groupsOf(line);
  const outline = groups.filter(({ name }) => name.endsWith("-group"));
  if (outline.length) properties["outline level"] = String(outline.length);
  if (outline.some(({ attributes }) => attributes["table:display"] === "false")) properties.collapsed = "on";
  if (groups.some(({ name }) => name.includes("header"))) properties["printed on every page"] = "on";
  return properties;
}

/** To a tenth of a millimetre, as a save rounds to the units of its own locale. */
function rounded(length: string): string {
  const millimetres = lengthsIn(length)[0];
  return millimetres === undefined ? length : `${Math.round(millimetres * 10) / 100} cm`;
}
