// What an element of a workbook says, in the words of Excel's dialogs. A fact is one such phrase.
import { inWords } from "../../flow/named-settings.ts";
import { words } from "../../flow/vocabulary.ts";
import { spellAddress } from "../../sheet/address.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { OfficeMeaning } from "../opc/meaning.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { canonicalValue, defaultOf } from "./defaults.ts";
import { listIndexedBy } from "./styles.ts";

/** By local name, the elements whose text is a formula. */
export const FORMULA_HOLDERS: ReadonlySet<string> = new Set(
  words("f formula formula1 formula2 calculatedColumnFormula totalsRowFormula definedName"),
);

/** What Excel's dialogs call the elements and attributes whose own names do not say it. */
const TERMS = new Map(
  Object.entries({
    dataValidation: "validation",
    dataValidations: "validations",
    conditionalFormatting: "conditional format",
    conditionalFormattings: "conditional formats",
    cfRule: "rule",
    cfvo: "threshold",
    mergeCell: "merged cells",
    autoFilter: "filter",
    comment: "note",
    threadedComment: "comment",
    definedName: "name",
    brk: "page break",
    pane: "panes",
    xSplit: "columns",
    ySplit: "rows",
    sheetPr: "properties",
    sheetFormatPr: "default sizes",
    workbookPr: "properties",
    calcPr: "calculation options",
    calcMode: "calculation",
    outlinePr: "outline options",
    pageSetUpPr: "page setup",
    oddHeader: "header",
    oddFooter: "footer",
    worksheet: "settings",
    wsDr: "shapes",
    twoCellAnchor: "shape",
    oneCellAnchor: "shape",
    cNvPr: "object",
    numFmt: "number format",
    numFmtId: "number format",
    b: "bold",
    i: "italic",
    u: "underline",
    sz: "size",
    fgColor: "fill",
    bgColor: "fill",
    fontId: "font",
    fillId: "fill",
    borderId: "border",
    xfId: "format",
    dxfId: "format",
    colId: "column",
    ser: "series",
    f: "cells",
    h: "hidden",
    sqref: "on",
    ref: "on",
    "r:id": "target",
    val: "",
    rgb: "",
    type: "",
    operator: "",
  }),
);

/** `pageMargins` is "page margins". */
export function termFor(name: string): string {
  return TERMS.get(name) ?? inWords(name);
}

export function describeSetting(element: XmlElement, name: string, meaning: OfficeMeaning): string {
  return `${termFor(name)} ${settingOf(element, name, meaning)}`.trim();
}

/** What a user would quote, for the elements that have such a thing. */
export function summaryOf(element: XmlElement, meaning: OfficeMeaning): string | undefined {
  const { localName, text } = element;
  if (FORMULA_HOLDERS.has(localName)) return `=${text}`;
  if (/^(comment|threadedComment|text|p)$/.test(localName)) return meaning.textOf(element);
  if (/^(from|to)$/.test(localName)) return `${localName} ${cellAt(element)}`;
  if (element.parent?.name === "xdr:wsDr") {
    const name = element.descendants("xdr:cNvPr")[0]?.attributes.name ?? "a shape";
    const corners = ["xdr:from", "xdr:to"].flatMap((corner) => element.elements(corner).map(cellAt));
    const words = element.descendants("a:p").map((paragraph) => meaning.textOf(paragraph));
    return [`${name} at ${corners.join(":")}`, ...words].filter(Boolean).join(": ");
  }
  return element.elements().length === 0 && text.trim() ? text : undefined;
}

function cellAt(corner: XmlElement): string {
  const [row = 1, column = 1] = ["xdr:row", "xdr:col"].map(
    (name) => Number(corner.child(name)?.text ?? 0) + 1,
  );
  return spellAddress({ row, column });
}

/** One for each element that says something. */
export function factsOf(element: XmlElement, meaning: OfficeMeaning): string[] {
  if (meaning.isNoise(element)) return [];
  const { localName, attributes, text } = element;
  const settings = Object.keys(attributes)
    .filter((name) => name !== "priority" && meaning.attributeOf(element, name) !== undefined)
    .map((name) => describeSetting(element, name, meaning));
  const children = element.elements();
  if (children.length === 0 && text.trim()) {
    const isQuoted = FORMULA_HOLDERS.has(localName) || localName === "t";
    return [
      [isQuoted ? summaryOf(element, meaning) : `${termFor(localName)} ${text}`, ...settings].join(", "),
    ];
  }
  const isBare = settings.length === 0 && (children.length > 0 || meaning.keyOf(element) === "");
  const own = isBare ? [] : [`${termFor(localName)} ${settings.join(", ")}`.trim()];
  return [...own, ...children.flatMap((child) => factsOf(child, meaning))];
}

export function settingOf(element: XmlElement, name: string, meaning: OfficeMeaning): string {
  const usual = defaultOf(element.name, name);
  const value = element.attributes[name] ?? usual;
  if (value === undefined) return "(none)";
  const link = name.startsWith("r:") ? meaning.linkOf(element, name) : undefined;
  if (link) return link.target;
  if (name === "rgb") return `#${value.slice(-"RRGGBB".length)}`;
  const list = listIndexedBy(element, name);
  if (list) {
    const styles = meaning.pack.optionalXml(meaning.graph.targets(mainPartOf(meaning.pack), "styles")[0]);
    const entry = styles?.child(list)?.elements()[Number(value)];
    return `(${entry ? factsOf(entry, meaning).join(", ") : "none"})`;
  }
  const plain = canonicalValue(element.name, name, value) ?? usual ?? value;
  const isNumber =
    /Split$|Count$|^(fitTo(Width|Height)|paperSize|copies|firstPageNumber|indent|rank|min)$/.test(name);
  const isFlag = /^[01]$/.test(usual ?? "") && /^[01]$/.test(plain) && !isNumber;
  if (!isFlag) return plain;
  return plain === "1" ? "on" : "off";
}
