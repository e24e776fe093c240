// A spreadsheet's outline: its sheets, its named ranges, and its other settings and parts.
import { joinDetails } from "../../flow/details.ts";
import type { Block, Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import { readFlow } from "../../flow/read-flow.ts";
import { digestIfAny } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Reading, ReadingHints } from "../format.ts";
import { otherParts, readProperties } from "../odf/other-parts.ts";
import { OdfProfile } from "../odf/profile.ts";
import { rowBlocks } from "../workbook/rows.ts";
import { namesSections, type ShownName, sheetTitle } from "../workbook/sections.ts";
import { toA1 } from "./formula.ts";
import { OdsGrid } from "./grid.ts";
import { CalcMergeMeaning, GridMeaning, isSheet, SpreadsheetMeaning } from "./meaning.ts";
import { CONTENT } from "./names.ts";
import { OutlineRowReader } from "./rows.ts";
import { type ScannedSheet, scanContent } from "./scan.ts";
import { sheetSettings, workbookSettings } from "./settings.ts";
import { GridStyles } from "./styles/grid-styles.ts";

const NAMES = "table:named-expressions";
const SETTINGS = "workbook settings";
const SHOWN = new Set([NAMES, "table:shapes"]);

/** By grid, for the reading of another version. */
const readers = new WeakMap<object, OutlineRowReader>();

export function read(pack: Package, { earlier, withoutGrids }: ReadingHints = {}): Reading {
  const meaning = new SpreadsheetMeaning(pack);
  const grid = earlier?.sections[0]?.grid;
  const { root, sheets: scanned } = scanContent(
    meaning,
    grid instanceof OdsGrid ? grid.sheet.known : undefined,
  );
  meaning.covered.add(CONTENT);

  const styles = new GridStyles(root, new GridMeaning(pack));
  const plain = new CalcMergeMeaning(pack);
  const sheets = scanned.map((sheet): Section => {
    const own = withoutGrids ? undefined : new OdsGrid(sheet, styles);
    const twin = earlier?.sections.find(({ name }) => name === own?.name)?.grid;
    const reader = new OutlineRowReader(sheet, meaning, own !== undefined, twin && readers.get(twin));
    if (own) readers.set(own, reader);
    const section = readSheet(sheet, reader, meaning);
    return own ? { ...section, grid: own, settings: sheetSettings(sheet.table, plain) } : section;
  });
  const names = root.descendants(NAMES).flatMap((list) => list.elements());
  const settingsOf = (element: XmlElement): string => {
    if (isSheet(element) || element.name === NAMES) return "";
    const holdsSheets = [root.name, "office:body", "office:spreadsheet"].includes(element.name);
    return holdsSheets ? meaning.keyWith(element, settingsOf) : meaning.keyOf(element);
  };
  const rest = otherParts(meaning, { [SETTINGS]: settingsOf(root) });
  const withNames = (block: Block): Block => {
    if (withoutGrids || block.text !== SETTINGS) return block;
    const properties = workbookSettings(root, plain);
    return { ...block, properties, key: JSON.stringify(properties) };
  };
  return {
    properties: readProperties(pack),
    sections: [
      ...sheets,
      ...namesSections(names.map((name) => readName(name, meaning))),
      { ...rest, blocks: rest.blocks.map(withNames) },
    ],
  };
}

function readSheet({ table }: ScannedSheet, reader: OutlineRowReader, meaning: SpreadsheetMeaning): Section {
  const { "table:name": name = "", "table:style-name": styleName } = table.attributes;
  const style = meaning.styleOf(table, styleName)?.child("style:table-properties");
  const { rows, paddingKey } = reader.finish();
  const holders = [...table.elements("table:shapes"), ...reader.shapeHolders];
  const profile = new OdfProfile(meaning);
  const flows = holders.map((holder) => readFlow(holder, profile));
  const settings = [
    ...meaning.attributesOf(table).filter((fact) => !fact.startsWith("table:name=")),
    ...table.elements().map((child) => (SHOWN.has(child.name) ? "" : meaning.keyOf(child))),
    ...flows.map(({ rest }) => rest),
  ];
  return {
    kind: "sheet",
    title: sheetTitle(name, style?.attributes["table:display"] === "false" ? ["hidden"] : []),
    name,
    digest: digestIfAny(settings.join("") + paddingKey),
    key: flows.map(({ rest }) => rest).join(""),
    details: () => joinDetails(...flows.map(({ details }) => details())),
    blocks: [...rowBlocks(rows), ...flows.flatMap(({ blocks }) => blocks)],
  };
}

function readName(element: XmlElement, meaning: SpreadsheetMeaning): ShownName {
  const {
    "table:name": name = "",
    "table:cell-range-address": range,
    "table:expression": expression,
  } = element.attributes;
  const isShown = (fact: string): boolean => /^table:(name|cell-range-address|expression)=/.test(fact);
  return {
    name,
    scope: element.ancestor("table:table")?.attributes["table:name"],
    formula: toA1(expression ?? `[${range}]`),
    digest: digestIfAny(
      meaning
        .attributesOf(element)
        .filter((fact) => !isShown(fact))
        .join(),
    ),
  };
}
