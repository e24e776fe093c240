// The settings of a workbook and its sheets, as named values for a diff.
import { type Naming, namedSettings, wordless } from "../../flow/named-settings.ts";
import type { Package } from "../../flow/package.ts";
import type { Properties } from "../../sheet/model.ts";
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { isRelationshipAttribute } from "../opc/meaning.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { FORMULA_HOLDERS, factsOf, settingOf, termFor } from "./facts.ts";
import type { WorkbookMeaning } from "./meaning.ts";
import { SettingsMeaning } from "./settings-meaning.ts";

/** The outline shows these in its cells and lines. */
const SHOWN = new Set(["sheetData", "drawing", "cols", "mergeCells", "hyperlinks", "tableParts"]);
const HEADER = /^(odd|even|first)(Header|Footer)$/;
/** Their names add nothing to those of what they hold. */
const WRAPPER =
  /^(sheetViews?|sheetPr|sheetFormatPr|dataValidations|conditionalFormattings|tableColumns|extLst|ext|workbookPr|bookViews|cellStyles|tableStyles)$/;
const TERMS = new Map(
  Object.entries({
    tabColor: "tab colour",
    xSplit: "columns",
    ySplit: "rows",
    tableColumn: "column",
    calcPr: "",
    legacyDrawing: "form controls and open notes",
    picture: "background",
  }),
);
const RULE = /^(dataValidation|conditionalFormatting)$/;
const ADDRESS = /^(ref|sqref)$/;

const meanings = new WeakMap<Package, SettingsMeaning>();

export function sheetSettings(sheet: XmlElement, pack: Package): Properties {
  const meaning = settingsMeaningOf(pack);
  const partsOf = (kind: string): XmlElement[] =>
    meaning.graph.targets(sheet.source.name, kind).flatMap((part) => pack.optionalXml(part) ?? []);
  const pivots = partsOf("pivotTable").map((pivot) => [
    `pivot table “${pivot.attributes.name}”`,
    wordless(meaning.keyOf(pivot)),
  ]);
  const elements = [...sheet.elements().filter(({ name }) => !SHOWN.has(name)), ...partsOf("table")];
  return { ...workbookSettings(elements, pack), ...Object.fromEntries(pivots) };
}

export function workbookSettings(elements: readonly XmlElement[], pack: Package): Properties {
  const meaning = settingsMeaningOf(pack);
  const settings = Object.entries(namedSettings(elements, meaning, namingIn(meaning)));
  return Object.fromEntries(settings.filter(([name, value]) => name && value));
}

/** The named styles. A cell's own format is compared in the cell. */
export function styleSettings({ pack, graph }: WorkbookMeaning): Properties {
  const styles = pack.optionalXml(graph.targets(mainPartOf(pack), "styles")[0]);
  return workbookSettings(styles?.elements() ?? [], pack);
}

function settingsMeaningOf(pack: Package): SettingsMeaning {
  return cached(meanings, pack, () => Object.assign(new SettingsMeaning(pack), { isLenient: true }));
}

function namingIn(meaning: SettingsMeaning): Naming {
  return {
    termFor(name) {
      const local = name === "r:id" ? "val" : name.replace(/^.*:/, "");
      return WRAPPER.test(local) ? "" : (TERMS.get(local) ?? termFor(local));
    },
    identityOf(element) {
      const { name, sqref = element.child("xm:sqref")?.text } = element.attributes;
      // Excel lists the ranges of a rule in any order.
      return name ? `“${name}”` : sqref && `on \`${sqref.split(" ").sort().join(" ")}\``;
    },
    attributeValueOf(element, name) {
      if (isRelationshipAttribute(name)) return undefined;
      return ADDRESS.test(name) ? `\`${element.attributes[name]}\`` : settingOf(element, name, meaning);
    },
    wholeValueOf(element) {
      if (HEADER.test(element.name)) return "";
      if (element.name === "cellStyle") return settingOf(element, "xfId", meaning);
      if (FORMULA_HOLDERS.has(element.localName)) return `=\`${element.text}\``;
      return RULE.test(element.localName) ? describeRule(element, meaning) : undefined;
    },
  };
}

/** Such as `list "Low,High"`. Its cells are in its name. */
function describeRule(rule: XmlElement, meaning: SettingsMeaning): string {
  return factsOf(rule, meaning)
    .filter((fact) => !fact.startsWith("on "))
    .map((fact) =>
      fact.startsWith("=")
        ? `\`${fact.slice(1)}\``
        : fact
            .replace(/^(validation|conditional format) ?/, "")
            .split(", ")
            .filter((setting) => !setting.startsWith("on "))
            .join("; "),
    )
    .filter(Boolean)
    .join(" ");
}
