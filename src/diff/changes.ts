import type { BlockChange } from "../flow/changes.ts";
import type { Cell, Section } from "../flow/outline.ts";
import type { Band } from "../sheet/identity/bands.ts";

/** One file in two versions. A side is undefined where the file was added or deleted. */
export interface FileDiff {
  readonly beforePath: string | undefined;
  readonly afterPath: string | undefined;
  /** Every section, changed or not, in the new order with removed ones in their old places. */
  readonly sections: readonly SectionDiff[];
}

export interface SectionDiff {
  readonly before: Section | undefined;
  readonly after: Section | undefined;
  /** Each side's position among the sections of its kind, from 1: the slide number, for a slide. */
  readonly beforeNumber: number | undefined;
  readonly afterNumber: number | undefined;
  readonly isMoved: boolean;
  /** Every block, changed or not, in reading order. A sheet's rows are in `grid` instead. */
  readonly blocks: readonly BlockDiff[];
  readonly grid?: GridDiff;
}

/** `words` spell both texts. With no word added or removed, only the formatting changed. */
export type BlockDiff =
  | Extract<BlockChange, { status: "same" | "removed" }>
  | (Extract<BlockChange, { status: "changed" }> & { readonly words: readonly Word[] })
  | (Extract<BlockChange, { status: "added" }> & { readonly words?: readonly Word[] });

export interface Word {
  readonly status: "same" | "removed" | "added";
  readonly text: string;
}

export interface GridDiff {
  /** Left to right, covering every column in use. */
  readonly columns: readonly Band[];
  /** Top to bottom: every row with content, changed or not, and every inserted or deleted one. */
  readonly rows: readonly RowDiff[];
  /** The sorts and moves, in words. */
  readonly moves: readonly string[];
}

/** Its `count` is above 1 only for repeated or empty rows. */
export interface RowDiff extends Band {
  readonly beforeCells: readonly Cell[];
  readonly afterCells: readonly Cell[];
  /** For a row on both sides. Cells of inserted and deleted columns count, if they hold something. */
  readonly changes: readonly CellChange[];
  /** Whether its height, visibility or own style changed. */
  readonly isReformatted: boolean;
}

export interface CellChange {
  /** The columns that it covers. */
  readonly columns: Band;
  readonly before: Cell | undefined;
  readonly after: Cell | undefined;
  /** What differs. A formula whose references merely shifted does not. */
  readonly aspects: readonly ("value" | "formula" | "note" | "format")[];
}
