import { type XmlElement, XmlError } from "../../../xml/tree.ts";
import { digestIfAny } from "../../common/other-parts.ts";
import type { Section } from "../../outline.ts";
import { rowBlocks, type SheetRow } from "../rows.ts";
import { sheetTitle } from "../sections.ts";
import { type Attachment, attach, attachmentOf, readComments } from "./attachments.ts";
import { RowReader, type Workbook } from "./cells.ts";

const REMARKS = new Map<string | undefined, string>([
  ["hidden", "hidden"],
  ["veryHidden", "very hidden"],
  ["chartsheet", "chart"],
  ["dialogsheet", "dialog"],
  ["xlMacrosheet", "macros"],
]);

/** Reads the sheet that an entry in the workbook's list names. */
export function readSheet(entry: XmlElement, workbook: Workbook): Section {
  const { name = "", state } = entry.attributes;
  const link = workbook.meaning.linkOf(entry);
  const title = sheetTitle(
    name,
    [link?.kind, state].flatMap((fact) => REMARKS.get(fact) ?? []),
  );
  if (!link && entry.attributes["r:id"]) throw new XmlError(`the part of the sheet ${name} is missing`);
  // An old macro module is listed as a sheet with no part.
  return {
    kind: "sheet",
    title,
    name,
    ...(link ? readPart(link.target, workbook) : { digest: "", blocks: [] }),
  };
}

function readPart(part: string, workbook: Workbook): Pick<Section, "digest" | "blocks"> {
  const { meaning } = workbook;
  const reader = new RowReader(workbook);
  const rows: SheetRow[] = [];
  const attachments: Attachment[] = [];
  const root = meaning.pack.stream(part, (element) => {
    if (element.name === "row" && element.parent?.name === "sheetData") {
      rows.push(reader.read(element));
      return true;
    }
    const attachment = attachmentOf(element, meaning);
    if (attachment) attachments.push(attachment);
    return attachment !== undefined;
  });
  meaning.covered.add(part);

  const blocks = rowBlocks(attach(rows, [...attachments, ...readComments(part, workbook)]));
  const settings = root.elements().map((child) => (child.name === "sheetData" ? "" : meaning.keyOf(child)));
  return { blocks, digest: digestIfAny(settings.join("") + meaning.implicitLinksOf(part)) };
}
