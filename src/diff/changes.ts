import type { BlockChange } from "../flow/changes.ts";
import type { Cell, Section } from "../flow/outline.ts";
import type { Address } from "../sheet/address.ts";
import type { AlignedRun } from "../sheet/runs.ts";

/** What `--ignore` can leave out. */
export const IGNORABLE = ["formatting", "results", "comments", "layout"] as const;
export type Kind = "content" | (typeof IGNORABLE)[number];

/** A value is undefined where there was none, or is none. */
export interface PropertyChange {
  readonly property: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

/** A change that has no line or cell of its own. */
export interface Remark {
  readonly kind: Kind;
  /** All of it in words. */
  readonly text: string;
  readonly place?: string;
  readonly properties?: readonly PropertyChange[];
  /** How many derived changes it stands for. */
  readonly count?: number;
}

/** One file in two versions. A side is undefined where the file was added or deleted. */
export interface FileDiff {
  readonly beforePath: string | undefined;
  readonly afterPath: string | undefined;
  /** Every section, changed or not, in the new order with removed ones in their old places. */
  readonly sections: readonly SectionDiff[];
  /** How many changes of each kind were ignored. */
  readonly leftOut?: Partial<Record<Kind, number>>;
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
  readonly grid?: GridDiff | undefined;
  readonly remarks: readonly Remark[];
}

/** `words` spell both texts. With no word added or removed, only the formatting changed. */
export type BlockDiff =
  | Extract<BlockChange, { status: "same" | "removed" }>
  | (Extract<BlockChange, { status: "changed" }> & { readonly words: readonly Word[] } & Reformatting)
  | (Extract<BlockChange, { status: "added" }> & { readonly words?: readonly Word[] } & Reformatting);

interface Reformatting {
  /** What changed apart from the words. */
  readonly formatting?: string | undefined;
}

export interface Word {
  readonly status: "same" | "removed" | "added";
  readonly text: string;
}

export interface GridDiff {
  /** Left to right, covering every column in use. */
  readonly columns: readonly AlignedRun[];
  /** Top to bottom: every row with content, changed or not, and every inserted or deleted one. */
  readonly rows: readonly RowDiff[];
  /** The sorts and moves, in words. */
  readonly moves: readonly string[];
  /** Where a cell stood before. Undefined in a new row or column. */
  originOf(address: Address): Address | undefined;
}

/** Its `count` is above 1 only for repeated or empty rows. */
export interface RowDiff extends AlignedRun {
  readonly beforeCells: readonly Cell[];
  readonly afterCells: readonly Cell[];
  /** For a row on both sides. Cells of inserted and deleted columns count, if they hold something. */
  readonly changes: readonly CellChange[];
}

export interface CellChange {
  /** The columns that it covers. */
  readonly columns: AlignedRun;
  readonly before: Cell | undefined;
  readonly after: Cell | undefined;
  /** What differs. A formula whose references merely shifted does not. A result is the value of an unchanged formula. */
  readonly aspects: readonly ("value" | "result" | "formula" | "note" | "format")[];
  readonly formats: readonly PropertyChange[];
  /** The text that heads its column, and the one that starts its row. */
  readonly header?: string | undefined;
  readonly label?: string | undefined;
}
