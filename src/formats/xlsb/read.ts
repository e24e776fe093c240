import type { Block, Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import { digestIfAny } from "../../support/digest.ts";
import { errorCode, UserError } from "../../support/errors.ts";
import type { Reading } from "../format.ts";
import { OfficeMeaning } from "../opc/meaning.ts";
import { otherParts, readProperties } from "../opc/other-parts.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { type GridDisplay, shownRow } from "../workbook/grid.ts";
import { rowBlocks, type SheetCell } from "../workbook/rows.ts";
import { sheetTitle } from "../workbook/sections.ts";
import { builtInFormat, NumberFormatter } from "../xlsx/number-format.ts";
import { readDrawings } from "../xlsx/sheet.ts";
import { type RichText, richText } from "../xlsx/strings.ts";
import { SPREADSHEET } from "../xlsx/vocabulary.ts";
import { keyOfRecord, recordsOf, stringAt } from "./records.ts";
import { type BinaryWorkbook, readGrid, rowFormatting } from "./rows.ts";

const RECORD = { string: 19, numberFormat: 44, style: 47, settings: 153, sheet: 156, cellStyles: 617 };
/** Excel's version, the window and the folder in which the file was saved. */
const NOISE = new Set([128, 158, 2071]);
const STATES = ["visible", "hidden", "veryHidden"];

/** The values in a binary workbook. Its formulas, styles, names and comments show only as digests. */
export function read(pack: Package): Reading {
  try {
    return readWorkbook(pack);
  } catch (error) {
    // Each field is read at its offset in the record, and Buffer checks that.
    if (/^ERR_(OUT_OF_RANGE|BUFFER_OUT_OF_BOUNDS)$/.test(errorCode(error) ?? ""))
      throw new UserError("a record of the workbook is too short for its type", { cause: error });
    throw error;
  }
}

function readWorkbook(pack: Package): Reading {
  const meaning = new OfficeMeaning(pack, SPREADSHEET);
  const main = mainPartOf(pack);
  const records = [...recordsOf(pack, main)];
  const [strings] = meaning.graph.targets(main, "sharedStrings");
  const flags = records.find(({ type }) => type === RECORD.settings)?.data[0] ?? 0;
  const workbook: BinaryWorkbook = {
    strings: readStrings(pack, strings),
    numberFormats: readNumberFormats(pack, meaning.graph.targets(main, "styles")[0]),
    numbers: new NumberFormatter(Boolean(flags & 1)),
  };
  meaning.covered.add(main).add(strings ?? main);

  const entries = records.filter(({ type }) => type === RECORD.sheet);
  const sheets = entries.map(({ data }) => readSheet(data, workbook, meaning));
  const settings = records.filter(({ type }) => type !== RECORD.sheet && !NOISE.has(type)).map(keyOfRecord);
  const remainder: Block = {
    kind: "part",
    text: "workbook settings",
    digest: digestIfAny(settings.join("")),
  };
  const properties = readProperties(meaning);
  const rest = otherParts(meaning);
  return { properties, sections: [...sheets, { ...rest, blocks: [remainder, ...rest.blocks] }] };
}

function readSheet(entry: Buffer, workbook: BinaryWorkbook, meaning: OfficeMeaning): Section {
  const { pack, graph, covered } = meaning;
  const id = stringAt(entry, 8);
  const name = stringAt(entry, id.end).text;
  const link = graph.find(mainPartOf(pack), id.text);
  const title = sheetTitle(name, [link?.kind, STATES[entry.readUInt32LE(0)]]);
  if (!link) return { kind: "sheet", title, name, digest: "", blocks: [] };

  for (const part of [link.target, ...graph.targets(link.target, "xlBinaryIndex")]) covered.add(part);
  const { grid, rest } = readGrid(name, recordsOf(pack, link.target), workbook);
  const drawing = readDrawings(link.target, meaning);
  const addresses = graph
    .from(link.target)
    .flatMap(({ id, target, isExternal }) => (isExternal ? id + target : []));
  const digest = digestIfAny(rest + drawing.rest + addresses.sort().join());
  const display: GridDisplay<SheetCell, Buffer> = {
    cell: ({ source }) => source,
    row: ({ source }) => ({ formatting: rowFormatting(source) }),
  };
  const rows = grid.rows.map((row) => shownRow(row, display));
  return { kind: "sheet", title, name, digest, grid, blocks: [...rowBlocks(rows), ...drawing.blocks] };
}

function readStrings(pack: Package, part: string | undefined): RichText[] {
  const strings: RichText[] = [];
  for (const { type, data } of recordsOf(pack, part)) {
    if (type !== RECORD.string) continue;
    const { text, end } = stringAt(data, 1);
    strings.push(richText(text, digestIfAny(data.toString("base64", end))));
  }
  return strings;
}

function readNumberFormats(pack: Package, part: string | undefined): string[] {
  const codes = new Map<number, string>();
  let ids: number[] | undefined;
  for (const { type, data } of recordsOf(pack, part)) {
    if (type === RECORD.numberFormat) codes.set(data.readUInt16LE(0), stringAt(data, 2).text);
    else if (type === RECORD.cellStyles) ids = [];
    else if (type === RECORD.style) ids?.push(data.readUInt16LE(2));
  }
  return (ids ?? []).map((id) => codes.get(id) ?? builtInFormat(id));
}
