import { type XmlElement, XmlError } from "../../xml/tree.ts";
import { type Flow, readFlow } from "../common/flow.ts";
import { tag } from "../common/flow-profile.ts";
import { digestIfAny } from "../common/other-parts.ts";
import type { Reading } from "../format.ts";
import { DrawingProfile } from "../opc/drawing.ts";
import type { OfficeMeaning } from "../opc/meaning.ts";
import type { Block, Section } from "../outline.ts";
import { shownRows } from "../workbook/grid.ts";
import { oneLine, rowBlocks, type SheetRow } from "../workbook/rows.ts";
import { sheetTitle } from "../workbook/sections.ts";
import { type Attachment, attach, attachmentOf } from "./attachments.ts";
import { readGrid, type SheetGrid } from "./grid.ts";
import { showAlike, type Workbook } from "./workbook.ts";

const SHOWN = new Set(["sheetData", "drawing"]);

/** What the reading of a sheet leaves for that of another version. */
interface ReadSheet {
  readonly grid: SheetGrid;
  readonly workbook: Workbook;
  /** One for each row of the grid. */
  readonly shown: readonly SheetRow[];
}

const readSheets = new WeakMap<object, ReadSheet>();

/** Reads the sheet that an entry in the workbook's list names. */
export function readSheet(entry: XmlElement, workbook: Workbook, earlier: Reading | undefined): Section {
  const { name = "", state } = entry.attributes;
  const link = workbook.meaning.linkOf(entry);
  const title = sheetTitle(name, [link?.kind, state]);
  if (!link && entry.attributes["r:id"]) throw new XmlError(`the part of the sheet ${name} is missing`);
  const earlierGrid = earlier?.sections.find((section) => section.grid?.name === name)?.grid;
  // An old macro module is listed as a sheet with no part.
  return {
    kind: "sheet",
    title,
    name,
    ...(link
      ? readPart(name, link.target, workbook, earlierGrid && readSheets.get(earlierGrid))
      : { digest: "", blocks: [] }),
  };
}

function readPart(
  name: string,
  part: string,
  workbook: Workbook,
  earlier: ReadSheet | undefined,
): Pick<Section, "digest" | "blocks" | "grid"> {
  const { meaning } = workbook;
  const attachments: Attachment[] = [];
  function consume(element: XmlElement): boolean {
    const attachment = attachmentOf(element, meaning);
    if (attachment) attachments.push(attachment);
    return attachment !== undefined;
  }
  const { root, grid, display, comments } = readGrid(name, part, workbook, { consume, earlier });
  meaning.covered.add(part);

  const reusable = earlier && showAlike(workbook, earlier.workbook) ? earlier : undefined;
  const shown = shownRows(
    grid,
    display,
    new Map(reusable?.grid.rows.map((row, index) => [row, reusable.shown[index]?.cells])),
  );
  readSheets.set(grid, { grid, workbook, shown });
  const rows = rowBlocks(attach(shown, [...attachments, ...comments]));
  const drawing = readDrawings(part, meaning);
  const settings = root.elements().map((child) => (SHOWN.has(child.name) ? "" : meaning.keyOf(child)));
  return {
    grid,
    blocks: [...rows, ...drawing.blocks, ...headersAndFooters(root)],
    digest: digestIfAny(settings.join("") + drawing.rest + meaning.implicitLinksOf(part)),
  };
}

/** The shapes, pictures and charts on a sheet. */
export function readDrawings(sheetPart: string, meaning: OfficeMeaning): Flow {
  const parts = meaning.graph.targets(sheetPart, "drawing");
  const flows = parts.map((part) => readFlow(meaning.open(part), new DrawingProfile(meaning)));
  return { blocks: flows.flatMap(({ blocks }) => blocks), rest: flows.map(({ rest }) => rest).join("") };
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
