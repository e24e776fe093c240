// The words and units in which a diff names the settings of Office's shapes, tables, charts and parts.
import { inCentimetres } from "../../flow/details.ts";
import { type Naming, wordless } from "../../flow/named-settings.ts";
import { words } from "../../flow/vocabulary.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { OfficeMeaning } from "./meaning.ts";
import { OFFICE_TERMS } from "./terms.ts";

const [EMU_PER_CENTIMETRE, TWIPS_PER_CENTIMETRE] = [360_000, 1440 / 2.54];
/** Their names add nothing to those of what they hold. */
const WRAPPERS = words(`
  document body hdr ftr styles settings numbering sld cSld spTree sldLayout sldMaster presentation theme themeElements
  wsDr chartSpace plotArea drawing inline graphic graphicData AlternateContent Choice extLst spPr grpSpPr nvPr nvSpPr
  nvPicPr nvGrpSpPr nvCxnSpPr nvGraphicFramePr cNvSpPr cNvPicPr blipFill txBody tblPr trPr tcPr tblGrid tcW tblW sdtPr
  numRef strRef pPr rPr srgbClr schemeClr posOffset lstStyle`);
const TERMS = new Map([
  ...Object.entries(OFFICE_TERMS),
  ...WRAPPERS.map((name) => [name, ""] as const),
  ...Object.entries({
    "w:drawing": "",
    "mc:AlternateContent": "",
    "c:val": "values",
    "c:cat": "categories",
    "c:tx": "name",
    "c:f": "range",
    twoCellAnchor: "place of",
    oneCellAnchor: "place of",
    col: "column",
    colOff: "column offset",
    rowOff: "row offset",
    positionH: "horizontal position",
    positionV: "vertical position",
    chOff: "inner position",
    chExt: "inner",
    solidFill: "fill",
    ln: "line",
    prstGeom: "outline",
    prst: "",
    bodyPr: "text box",
    ph: "placeholder",
    tblBorders: "border",
    tcBorders: "border",
    tcMar: "margin",
    tblCellMar: "cell margin",
    headerReference: "header",
    footerReference: "footer",
    clrScheme: "colours",
    tblInd: "indent",
    gridSpan: "columns spanned",
    vMerge: "vertical merge",
    tblHeader: "header row",
    abstractNum: "list definition",
    num: "list",
  }),
]);
const IN_EMU = /^(a:(off|ext|chOff|chExt|gridCol|tr)|wp:(extent|effectExtent)|xdr:(ext|pos)|p:sldSz)$/;
const IN_TWIPS = /^w:(tcW|tblW|gridCol|tblInd|trHeight|pgSz|pgMar)$/;
const MEASURE = /^(c?[xy]|[whltrb]|w:(w|h|val|top|bottom|left|right|header|footer|gutter))$/;
const COLOUR = /@w:(fill|color)$|^(w:color@w:val|a:srgbClr@val)$/;
const OFFSET = /^(wp:posOffset|xdr:(col|row)Off)$/;

export function officeNaming(meaning: OfficeMeaning): Naming {
  return {
    termFor: (name) => TERMS.get(name) ?? TERMS.get(name.replace(/^.*[:}]/, "")),
    identityOf(element) {
      const name = nameOf(element);
      return name && `“${name}”`;
    },
    attributeValueOf(element, name) {
      // What a chart or a diagram holds is named in its own right.
      if (/^(c:chart|c:userShapes)@r:id$|^dgm:relIds@r:dm$/.test(`${element.name}@${name}`)) return "on";
      const link = name.startsWith("r:") ? meaning.linkOf(element, name) : undefined;
      if (link?.isExternal) return link.target;
      const meant = meaning.attributeOf(element, name) ?? "";
      if (COLOUR.test(`${element.name}@${name}`) && /^[\da-f]{6}$/i.test(meant))
        return `#${meant.toUpperCase()}`;
      return measureOf(element, name) ?? (/^([01]|left|right)$/.test(meant) ? meant : undefined);
    },
    wholeValueOf(element) {
      if (OFFSET.test(element.name)) return inCentimetres(Number(element.text) / EMU_PER_CENTIMETRE);
      if (element.name === "w:bookmarkStart") return wordless(meaning.keyOf(element));
      // The file counts from 0.
      return /^xdr:(col|row)$/.test(element.name) ? String(Number(element.text) + 1) : undefined;
    },
  };
}

function nameOf(element: XmlElement): string | undefined {
  const { name, attributes } = element;
  if (name === "w:style") return element.child("w:name")?.attributes["w:val"] ?? attributes["w:styleId"];
  if (/^w:(header|footer)Reference$/.test(name)) return attributes["w:type"];
  if (name === "w:abstractNum") return element.child("w:nsid")?.attributes["w:val"];
  if (/^xdr:\w+Anchor$/.test(name)) return element.descendants("xdr:cNvPr")[0]?.attributes.name;
  if (name === "p:sp" && element.root.name !== "p:sld")
    return element.child("p:nvSpPr", "p:cNvPr")?.attributes.name;
  return /^w:(bookmarkStart|compatSetting|font)$/.test(name) ? attributes["w:name"] : undefined;
}

function measureOf({ name, attributes }: XmlElement, attribute: string): string | undefined {
  const amount = Number(attributes[attribute]);
  if (!MEASURE.test(attribute) || Number.isNaN(amount)) return undefined;
  if (IN_EMU.test(name)) return inCentimetres(amount / EMU_PER_CENTIMETRE);
  const isTwips = IN_TWIPS.test(name) && attributes["w:type"] !== "pct";
  return isTwips ? inCentimetres(amount / TWIPS_PER_CENTIMETRE) : undefined;
}
