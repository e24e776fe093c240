// Shows conflicts by a red label on each copy of a page, and keeps the copies' ids and references sound.
import type { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import {
  appending,
  attributeEdits,
  type Edit,
  edited,
  insertion,
  newElement,
  removal,
} from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { ID_ATTRIBUTES, idOf } from "../../odf/merge/ids.ts";
import type { OdfImporter } from "../../odf/merge/importer.ts";
import { withCitations } from "./pairing.ts";

/** What a page has after its shapes. */
export const PAGE_ENDINGS = ["presentation:animations", "anim:par", "anim:seq", "presentation:notes"];

export function addLabelStyle(importer: OdfImporter): string {
  return importer.addStyle("content.xml", "grConflict", (name, root) => {
    const properties =
      newElement(root, "style:graphic-properties", { "draw:fill": "solid", "draw:fill-color": "#c00000" }) +
      newElement(root, "style:text-properties", { "fo:color": "#ffffff", "fo:font-size": "18pt" });
    return newElement(root, "style:style", { "style:name": name, "style:family": "graphic" }, properties);
  });
}

export function labelling(page: XmlElement, label: string, style: string): Edit {
  const place = { "svg:x": "0cm", "svg:y": "0cm", "svg:width": "15cm", "svg:height": "1.1cm" };
  const box = newElement(page, "draw:text-box", {}, newElement(page, "text:p", {}, escapeText(label)));
  const frame = newElement(
    page,
    "draw:frame",
    { "draw:name": "Merge conflict", "draw:style-name": style, ...place },
    box,
  );
  const next = page.elements().find(({ name }) => PAGE_ENDINGS.includes(name));
  return next ? insertion(next.start, frame) : appending(page, frame);
}

/** The markup of a page whose ids no other copy of it has. */
export function withOwnIds(page: XmlElement, fresh: FreshIds): string {
  const elements = [page, ...page.descendants()];
  const ids = new Map(elements.flatMap((element) => idOf(element) ?? []).map((id) => [id, fresh.like(id)]));
  const rename = (id: string): string => ids.get(id) ?? id;
  const editsOf = (element: XmlElement): Edit[] =>
    Object.entries(element.attributes).flatMap(([name, value]) => {
      const renamed = ID_ATTRIBUTES.includes(name) ? rename(value) : withCitations(name, value, rename);
      return renamed === undefined ? [] : attributeEdits(element, { [name]: renamed });
    });
  return edited(page, elements.flatMap(editsOf));
}

/** Frees the connector ends and removes the animations whose shape is not on the page. */
export function droppingDangling(page: XmlElement): Edit[] {
  const elements = [page, ...page.descendants()];
  const ids = new Set(elements.map(idOf));
  return elements.flatMap((element) => {
    const dangles = (name: string): boolean =>
      name in element.attributes && !ids.has(element.attributes[name]);
    if (dangles("smil:targetElement")) return removal(effectOf(element));
    return ["start", "end"]
      .filter((end) => dangles(`draw:${end}-shape`))
      .flatMap((end) =>
        attributeEdits(element, { [`draw:${end}-shape`]: undefined, [`draw:${end}-glue-point`]: undefined }),
      );
  });
}

/** The largest time container that holds nothing but the effect to which this element belongs. */
function effectOf(element: XmlElement): XmlElement {
  const { parent } = element;
  if (parent?.name !== "anim:par" && parent?.name !== "anim:iterate") return element;
  const isAll = "presentation:preset-class" in parent.attributes || parent.elements().length === 1;
  return isAll ? effectOf(parent) : element;
}
