import type { XmlElement } from "../../../xml/tree.ts";

/** What Office's own dialogs call the settings whose names in the file do not say it. */
const SETTINGS = new Map(
  Object.entries({
    b: "bold",
    bCs: "bold",
    i: "italic",
    iCs: "italic",
    u: "underline",
    sz: "size",
    szCs: "size",
    color: "colour",
    solidFill: "colour",
    rFonts: "font",
    latin: "font",
    ea: "font",
    cs: "font",
    shd: "shading",
    rStyle: "style",
    pStyle: "style",
    tblStyle: "style",
    vanish: "hidden",
    vertAlign: "position",
    hlinkClick: "link",
    jc: "alignment",
    algn: "alignment",
    ind: "indent",
    numPr: "list",
    numId: "list",
    ilvl: "list level",
    lvl: "list level",
    pgSz: "page size",
    pgMar: "margins",
    tcW: "cell width",
    gridCol: "column width",
    tblW: "table width",
    trHeight: "row height",
    cx: "width",
    cy: "height",
    w: "width",
    h: "height",
    rot: "rotation",
    descr: "alt text",
    rPrChange: "tracked format change",
    pPrChange: "tracked format change",
  }),
);

/** Such as "size 14 pt": an element that is a setting, or one attribute of it. */
export function describeSetting(element: XmlElement, attribute?: string): string {
  const name = attribute?.replace(/.*[:}]/, "") ?? element.localName;
  const term = SETTINGS.get(name) ?? name.replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const values = attribute
    ? [element.attributes[attribute] ?? "(none)"]
    : [element, ...element.descendants()].flatMap(({ attributes }) =>
        Object.entries(attributes).flatMap(([key, value]) => (key.startsWith("r:") ? [] : value)),
      );
  // Word counts in half points, and DrawingML in hundredths.
  if (term === "size" && Number(values[0])) return `size ${Number(values[0]) / (attribute ? 100 : 2)} pt`;
  return [term, ...new Set(values)].join(" ");
}
