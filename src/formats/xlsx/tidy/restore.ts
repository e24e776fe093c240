import { decodeXml } from "../../../xml/encoding.ts";
import { XmlError } from "../../../xml/tree.ts";
import type { Part } from "../../../zip/archive.ts";
import { REFS_MARKER } from "../../tidy/marker.ts";
import { FILLER_END, type GridTag, markerOffset, rewriteGrid, usualAddress } from "./grid.ts";

/** Undoes the `refs` rule. A part that the rule cannot have written stays as it is. */
export function restoreAddresses(part: Part): Part {
  try {
    const source = decodeXml(part.name, part.data);
    const offset = markerOffset(source.text);
    if (!source.text.startsWith(REFS_MARKER, offset)) return part;
    const unmarked = source.text.slice(0, offset) + source.text.slice(offset + REFS_MARKER.length);
    return { ...part, data: rewriteGrid({ ...source, text: unmarked }, withAddress) ?? part.data };
  } catch (error) {
    if (error instanceof XmlError) return part;
    throw error;
  }
}

function withAddress(tag: GridTag): string {
  if (tag.hasAddress) return tag.markup;
  return tag.rest.endsWith(FILLER_END) ? "" : `<${tag.name}${usualAddress(tag)}${tag.rest}`;
}
