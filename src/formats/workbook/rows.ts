// The rows of a sheet as lines of the text view. The way in is `rowBlocks`.
import type { Block, Cell, Span } from "../../flow/outline.ts";
import { digestIfAny } from "../../support/digest.ts";
import { plural } from "../../support/text.ts";
import { exactValue } from "./exact-value.ts";
import { FormulaNotation } from "./formula-notation.ts";

/** Longer runs of equal cells or rows are written once, with their count. */
const LONGEST_SPELLED_RUN = 8;
/** Text that could be mistaken for what a line adds to a cell. */
const LOOKS_LIKE_MARKUP = /\((=|comment|link to|merged|array|formula|×|\d+ empty)|<br>|\\\||\r/;

export type SheetCell = Cell;

export interface SheetRow {
  readonly row: number;
  readonly repeat?: number;
  readonly cells: readonly SheetCell[];
  /** Its height, visibility and own style. */
  readonly formatting: readonly string[];
  readonly span?: Span;
}

export function isBlank({ text, value, formula, note, mark }: SheetCell): boolean {
  return !(text || value || formula || note || mark);
}

/** Text that reads as a number or a truth value is stored as one types it, after an apostrophe. */
export function valueOfText(text: string): string | undefined {
  return /^(-?\d[\d.e+-]*|TRUE|FALSE|#[A-Z/\d]+[!?]?)$/.test(text) ? `'${text}` : undefined;
}

export function mergeMark(rows: number, columns: number): string | undefined {
  return rows > 1 || columns > 1 ? `merged ${rows}×${columns}` : undefined;
}

/** Excel starts a comment with its author's name, which is then not repeated. */
export function commentNote(author: string | undefined, text: string): string {
  return author && !text.startsWith(`${author}:`) ? `comment by ${author}: ${text}` : `comment: ${text}`;
}

export function oneLine(text: string): string {
  return text.replace(/\r\n?|\n/g, "<br>");
}

/** A line for each row, with no row numbers, so that an insertion leaves the other lines as they are. */
export function rowBlocks(rows: readonly SheetRow[]): Block[] {
  const notation = new FormulaNotation(rows);
  const blocks: Block[] = [];
  const add = (block: Block & { row: number }): void => {
    const last = blocks.at(-1);
    const end = (last?.row ?? 0) + (last?.repeat ?? 1);
    if (block.row > end) blocks.push(emptyRows({ ...NO_CONTENT, row: end }, block.row - end));
    if (block.text) blocks.push(block);
    else if (last && block.row === end && last.digest === block.digest && !last.text.startsWith("|"))
      blocks[blocks.length - 1] = emptyRows(last, (last.repeat ?? 1) + (block.repeat ?? 1));
    else blocks.push(emptyRows(block, block.repeat ?? 1));
  };
  for (const row of rows) {
    const [text, digest] = [rowText(row, notation), rowDigest(row)];
    const { repeat = 1, cells, formatting, span } = row;
    if (!text && !digest) continue;
    if (!text || repeat > LONGEST_SPELLED_RUN) {
      add({ kind: "row", ...row, text: text && `${text} (×${repeat})`, digest });
    } else {
      for (let copy = 0; copy < repeat; copy++)
        add({ kind: "row", row: row.row + copy, repeat: undefined, cells, formatting, span, text, digest });
    }
  }
  return blocks;
}

const NO_CONTENT: Block = { kind: "row", text: "", digest: "", cells: [] };

function emptyRows(block: Block, count: number): Block {
  return { ...block, text: `(${plural(count, "empty row")})`, repeat: count > 1 ? count : undefined };
}

function rowText({ cells }: SheetRow, notation: FormulaNotation): string {
  const texts: string[] = [];
  const addRun = (text: string, count: number): void => {
    if (count > LONGEST_SPELLED_RUN) texts.push(text ? `${text} (×${count})` : `(${count} empty)`);
    else for (let copy = 0; copy < count; copy++) texts.push(text);
  };
  let next = 1;
  for (const cell of cells) {
    if (isBlank(cell)) continue;
    addRun("", cell.column - next);
    addRun(cellText(cell, notation.spell(cell)), cell.repeat ?? 1);
    next = cell.column + (cell.repeat ?? 1);
  }
  return texts.length ? `| ${texts.join(" | ")} |` : "";
}

function cellText(cell: SheetCell, formula: string | undefined): string {
  const { note, mark } = cell;
  let shown = formula ? cell.text : exactValue(cell);
  if (formula || mark || note)
    for (const extra of [formula && `=${formula}`, mark, note])
      if (extra) shown += `${shown && " "}(${extra})`;
  return /[|\r\n]/.test(shown) ? oneLine(shown).replaceAll("|", "\\|") : shown;
}

function rowDigest({ cells, formatting }: SheetRow): string {
  let key = formatting.join();
  for (const { column, repeat = 1, text, value, digest } of cells) {
    const hidden = value ?? (LOOKS_LIKE_MARKUP.test(text) ? text : "");
    if (hidden || digest) key += `\0${column} ${repeat} ${digest} ${hidden}`;
  }
  return digestIfAny(key);
}
