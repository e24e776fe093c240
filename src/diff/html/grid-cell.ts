import type { Cell } from "../../flow/outline.ts";
import type { CellChange } from "../changes.ts";
import { isCellReformatted } from "../count.ts";
import { describeProperty } from "../properties.ts";
import { cellEdits, formulaOf, isWordy, type WordedCellEdit } from "../wording.ts";
import { diffWords } from "../words.ts";
import type { TableCell } from "./grid-layout.ts";
import { statusOf } from "./grid-layout.ts";
import { type Content, element, type Markup } from "./markup.ts";

/** Browsers cut a larger `colspan` short. */
const WIDEST_SPAN = 1000;
/** Wider gaps are drawn as one cell, or a sparse sheet would cost what it spans. */
const WIDEST_RULED_GAP = 30;
const NUMBER = /^[-+(]?\p{Sc}?\s?\d[\d.,\s]*[%)\p{Sc}]?$/u;

/** `classAt` gives the class for the format of each of the cell's columns. */
export function gridCell(
  { width, cell, change, column }: TableCell,
  isStop: boolean,
  classAt: (offset: number) => string,
): Markup[] {
  if (!cell && !change && width <= WIDEST_RULED_GAP)
    return Array.from({ length: width }, (_, offset) => element(`td.${classAt(offset)}`));
  const status = change && ((column && statusOf(column)) || "changed");
  const shown = change ? (change.after ?? change.before) : cell;
  const content = change && status === "changed" ? changedContent(change) : cellContent(shown);
  const selector = `td.${status ?? ""}.${NUMBER.test(shown?.text ?? "") ? "number" : ""}.${shown || change ? classAt(0) : ""}`;
  const cells: Markup[] = [];
  for (let done = 0; done < width; done += WIDEST_SPAN) {
    const colspan = width > 1 && Math.min(width - done, WIDEST_SPAN);
    const inner = done === 0 && shown && element("div", content);
    cells.push(element(selector, inner, { colspan, "data-change": isStop && done === 0 }));
  }
  return cells;
}

function cellContent(cell: Cell | undefined): Content {
  return [cell?.text, aside("formula", formulaOf(cell)), foldedNote(cell)];
}

function changedContent(change: CellChange): Content {
  const edits = cellEdits(change);
  const edited = (aspect: WordedCellEdit["aspect"]): Content => {
    const edit = edits.find((candidate) => candidate.aspect === aspect);
    return edit && editContent(edit);
  };
  const { after } = change;
  return [
    edited("value") ?? edited("result") ?? after?.text,
    aside("formula", edited("formula") ?? formulaOf(after)),
    aside("note", edited("note")) ?? foldedNote(after),
    isCellReformatted(change) && element("div.remark", change.formats.map(describeProperty).join(", ")),
  ];
}

function editContent(edit: WordedCellEdit): Content {
  const { before, after } = edit;
  if (!isWordy(edit))
    return [before && element("del", before), before && after && " → ", after && element("ins", after)];
  return diffWords(before, after).map(({ status, text }) =>
    status === "same" ? text : element(status === "added" ? "ins" : "del", text),
  );
}

function foldedNote(cell: Cell | undefined): Content {
  return cell?.note && element("details.note", [element("summary", "Note"), cell.note]);
}

function aside(kind: "formula" | "note", content: Content): Content {
  return content && element(`div.${kind}`, content);
}
