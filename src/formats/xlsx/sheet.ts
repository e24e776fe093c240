// One sheet's section of the outline.
import { joinDetails } from "../../flow/details.ts";
import { tag } from "../../flow/flow-profile.ts";
import type { Block, Section } from "../../flow/outline.ts";
import { type Flow, readFlow } from "../../flow/read-flow.ts";
import { digestIfAny } from "../../support/digest.ts";
import { type XmlElement, XmlError } from "../../xml/tree.ts";
import type { ReadingHints } from "../format.ts";
import { DrawingProfile } from "../opc/drawing.ts";
import type { OfficeMeaning } from "../opc/meaning.ts";
import { oneLine, rowBlocks } from "../workbook/rows.ts";
import { sheetTitle } from "../workbook/sections.ts";
import { readOutlineRows } from "./outline-rows.ts";
import { sheetSettings } from "./settings.ts";
import type { Workbook } from "./workbook.ts";

const SHOWN = new Set(["sheetData", "drawing"]);

/** Reads the sheet that an entry in the workbook's list names. */
export function readSheet(entry: XmlElement, workbook: Workbook, hints: ReadingHints): Section {
  const { name = "", state } = entry.attributes;
  const link = workbook.meaning.linkOf(entry);
  const title = sheetTitle(name, [link?.kind, state]);
  if (!link && entry.attributes["r:id"]) throw new XmlError(`the part of the sheet ${name} is missing`);
  // An old macro module is listed as a sheet with no part.
  return {
    kind: "sheet",
    title,
    name,
    ...(link ? readPart(name, link.target, workbook, hints) : { digest: "", blocks: [] }),
  };
}

function readPart(
  name: string,
  part: string,
  workbook: Workbook,
  hints: ReadingHints,
): Pick<Section, "digest" | "blocks" | "grid" | "settings" | "key" | "details"> {
  const { meaning } = workbook;
  const { root, grid, rows } = readOutlineRows(name, part, workbook, hints);
  meaning.covered.add(part);
  const drawing = readDrawings(part, meaning);
  const settings = root.elements().map((child) => (SHOWN.has(child.name) ? "" : meaning.keyOf(child)));
  return {
    grid,
    blocks: [...rowBlocks(rows), ...drawing.blocks, ...headersAndFooters(root)],
    digest: digestIfAny(settings.join("") + drawing.rest + meaning.implicitLinksOf(part)),
    ...(!hints.withoutGrids && {
      settings: sheetSettings(root, meaning.pack),
      key: drawing.rest,
      details: drawing.details,
    }),
  };
}

/** The shapes, pictures and charts on a sheet. */
export function readDrawings(sheetPart: string, meaning: OfficeMeaning): Flow {
  const parts = meaning.graph.targets(sheetPart, "drawing");
  const flows = parts.map((part) => readFlow(meaning.open(part), new DrawingProfile(meaning, true)));
  return {
    blocks: flows.flatMap(({ blocks }) => blocks),
    rest: flows.map(({ rest }) => rest).join(""),
    details: () => joinDetails(...flows.map(({ details }) => details())),
  };
}

/** With Excel's codes, such as `&P` for the page number. */
function headersAndFooters(sheet: XmlElement): Block[] {
  const elements =
    sheet
      .child("headerFooter")
      ?.elements()
      .filter(({ text }) => text) ?? [];
  return elements.map(({ localName, text }) => {
    const kind = localName.replace(/[HF]/, " $&").toLowerCase().replace("odd ", "");
    return { kind: "note", text: `${tag(kind)} ${oneLine(text)}`, digest: "" };
  });
}
