// A workbook's outline: its sheets, its defined names, and its other settings and parts.
import type { Block } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import type { Properties } from "../../sheet/model.ts";
import { digestIfAny } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Reading, ReadingHints } from "../format.ts";
import { otherParts, readProperties } from "../opc/other-parts.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { namesSections, type ShownName } from "../workbook/sections.ts";
import type { WorkbookMeaning } from "./meaning.ts";
import { styleSettings, workbookSettings } from "./settings.ts";
import { readSheet } from "./sheet.ts";
import { readWorkbook } from "./workbook.ts";

const SHOWN = new Set(["sheets", "definedNames"]);

export function read(pack: Package, hints: ReadingHints = {}): Reading {
  const workbook = readWorkbook(pack);
  const { meaning } = workbook;
  const root = meaning.open(mainPartOf(pack));
  const entries = root.child("sheets")?.elements("sheet") ?? [];
  const sheets = entries.map((entry) => readSheet(entry, workbook, hints));
  const names = root.child("definedNames")?.elements() ?? [];
  const properties = readProperties(meaning);
  const remainders = remaindersOf(root, meaning, hints);
  const rest = otherParts(meaning);
  return {
    properties,
    sections: [
      ...sheets,
      ...namesSections(names.map((name) => readName(name, entries, meaning))),
      { ...rest, blocks: [...remainders, ...rest.blocks] },
    ],
  };
}

function readName(element: XmlElement, sheets: readonly XmlElement[], meaning: WorkbookMeaning): ShownName {
  const { name = "", localSheetId } = element.attributes;
  const settings = meaning.attributesOf(element).filter((fact) => !/^(name|localSheetId)=/.test(fact));
  return {
    name: name.replace(/^_xlnm\./, ""),
    scope: localSheetId && (sheets[Number(localSheetId)]?.attributes.name ?? localSheetId),
    formula: element.text,
    digest: digestIfAny(settings.join()),
  };
}

function remaindersOf(root: XmlElement, meaning: WorkbookMeaning, { withoutGrids }: ReadingHints): Block[] {
  const part = (text: string, key: string, name: () => Properties): Block => {
    const properties = withoutGrids ? undefined : name();
    return { kind: "part", text, digest: digestIfAny(key), properties, key: JSON.stringify(properties) };
  };
  const settings = meaning.keyWith(root, (child) => (SHOWN.has(child.name) ? "" : meaning.keyOf(child)));
  const others = root.elements().filter(({ name }) => !SHOWN.has(name));
  return [
    part("workbook settings", settings, () => workbookSettings(others, meaning.pack)),
    part("styles", meaning.styles.remainder(), () => styleSettings(meaning)),
  ];
}
