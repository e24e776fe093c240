// Notes, which show a sheet's conflicts: `markConflicts` words them and `withNotes` writes them. A sheet's comments
// part holds their text, and its VML drawing their boxes.
import type { Conflicts } from "../../../align/conflicts.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { columnNumber, parseRange, spellAddress } from "../../../sheet/address.ts";
import { groupBy } from "../../../support/collections.ts";
import { appending, applyEdits, type Edit, insertion, newElement } from "../../../xml/edits.ts";
import { encodeXml } from "../../../xml/encoding.ts";
import { escapeText } from "../../../xml/escape.ts";
import { prefixOf } from "../../../xml/namespaces.ts";
import { parseXml } from "../../../xml/parse.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { Additions } from "../../opc/merge/additions.ts";
import { graphOf } from "../../opc/relationships.ts";
import { ownedBy, sheetPartsOf, tabsOf } from "./book.ts";
import { emptyVml, IDS_IN_BLOCK, type Note, shapeIdsIn, withBoxes } from "./note-boxes.ts";
import { citeInSheet, linkToSheet } from "./sheet-links.ts";
import type { MergedRow } from "./write-rows.ts";

const AUTHOR = "zipdoc";
const COMMENTS_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.comments+xml";
const VML_TYPE = "application/vnd.openxmlformats-officedocument.vmlDrawing";

/** Adds notes, by the name of their sheet. Then gives every note its box, without which Excel does not show it. */
export function withNotes(pack: Package, notes: ReadonlyMap<string, readonly Note[]>): Package {
  const noted = revised(pack, (editor) => {
    const additions = new Additions(editor);
    for (const { name, part } of tabsOf(pack)) {
      const added = notes.get(name);
      if (part !== undefined && added?.length) addNotes(pack.xml(part), added, additions);
    }
    additions.commit();
  });
  return revised(noted, (editor) => {
    const additions = new Additions(editor);
    const ids = noted.parts
      .filter(({ name }) => /\.vml$/i.test(name))
      .flatMap(({ data }) => shapeIdsIn(data));
    let block = Math.floor(ids.reduce((most, id) => Math.max(most, id), 0) / IDS_IN_BLOCK) + 1;
    for (const part of sheetPartsOf(noted))
      block += Math.ceil(addBoxes(part, block, additions) / IDS_IN_BLOCK);
    additions.commit();
  });
}

function addNotes(sheet: XmlElement, notes: readonly Note[], additions: Additions): void {
  const { editor } = additions;
  const root = ownedBy(editor.pack, sheet.source.name, "comments") ?? newCommentsPart(sheet, additions);
  const [authors, list] = [root.child("authors"), root.child("commentList")];
  if (!authors || !list) throw new Error(`${root.source.name} has no list of comments`);
  const existing = new Map(list.elements().map((comment) => [comment.attributes.ref, comment.child("text")]));
  const run = (text: string): string =>
    newElement(list, "r", {}, newElement(list, "t", { "xml:space": "preserve" }, escapeText(text)));

  const edits: Edit[] = [appending(authors, newElement(authors, "author", {}, AUTHOR))];
  const authorId = String(authors.elements().length);
  const added = [...groupBy(notes, spellAddress)].map(([ref, onCell]) => {
    const [earlier, text] = [existing.get(ref), onCell.map((note) => note.text).join("\n\n")];
    if (!earlier)
      return newElement(list, "comment", { ref, authorId }, newElement(list, "text", {}, run(text)));
    const last = earlier.elements().findLast(({ name }) => name === "r" || name === "t");
    if (last?.name === "t") edits.push(appending(last, escapeText(`\n\n${text}`)));
    else edits.push(last ? insertion(last.end, run(`\n\n${text}`)) : appending(earlier, run(text)));
    return "";
  });
  edits.push(appending(list, added.join("")));
  editor.put(root.source.name, encodeXml(root.source, applyEdits(root.source.text, edits)));
}

function newCommentsPart(sheet: XmlElement, additions: Additions): XmlElement {
  const name = additions.reservePart("xl/comments1.xml", COMMENTS_TYPE);
  linkToSheet(sheet, "comments", name, additions);
  const namespace = sheet.namespaces.get(/^(.*):/.exec(tagsOf(sheet).name)?.[1] ?? "");
  const text = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n<comments xmlns="${namespace}"><authors/><commentList/></comments>`;
  return parseXml(name, Buffer.from(text), { prefixOf });
}

/** Returns how many notes the sheet has. */
function addBoxes(sheetPart: string, block: number, additions: Additions): number {
  const { editor } = additions;
  const [{ pack }, graph] = [editor, graphOf(editor.pack)];
  const comments = ownedBy(pack, sheetPart, "comments")?.child("commentList")?.elements() ?? [];
  if (comments.length === 0 && graph.targets(sheetPart, "vmlDrawing").length === 0) return 0;
  const notes = comments.flatMap(({ attributes, text }) => {
    const cell = parseRange(attributes.ref);
    return cell ? { ...cell, text } : [];
  });
  const sheet = pack.xml(sheetPart);
  const drawing = graph.find(sheetPart, sheet.child("legacyDrawing")?.attributes["r:id"]);
  const existing = drawing && pack.part(drawing.target);
  if (existing) {
    editor.put(existing.name, withBoxes(existing, notes, block));
  } else if (notes.length) {
    const name = additions.reservePart("xl/drawings/vmlDrawing1.vml", VML_TYPE);
    editor.put(name, withBoxes({ name, data: Buffer.from(emptyVml(block)) }, notes, block));
    citeInSheet(sheet, "legacyDrawing", linkToSheet(sheet, "vmlDrawing", name, additions), editor);
  }
  return notes.length;
}

const HEADING = "Merge conflict";
/** A cell, rows or columns. */
const PLACE = /^([A-Z]*)(\d*)(:[A-Z\d]+)?$/;

/** The notes that show a sheet's conflicts. */
export function markConflicts(name: string, rows: readonly MergedRow[], conflicts: Conflicts): Note[] {
  const notes: Note[] = [];
  conflicts.list.forEach((conflict, index) => {
    const { place, ours, theirs, isMarked } = conflict;
    const match = !isMarked && place.startsWith(`${name}!`) && PLACE.exec(place.slice(name.length + 1));
    if (!match) return;
    const [range, letters = "", digits] = match;
    const text = `${HEADING} in ${range}\nOurs: ${ours}\nTheirs: ${theirs}`;
    notes.push({ row: Number(digits) || 1, column: columnNumber(letters) || 1, text });
    conflicts.list[index] = { ...conflict, isMarked: true };
  });
  for (const { start: row, cells } of rows)
    for (const { start: column, conflictNote } of cells)
      if (conflictNote) notes.push({ row, column, text: conflictNote.join("\n") });
  return notes;
}
