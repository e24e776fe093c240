import type { Grid, Properties } from "../sheet/model.ts";
import type { XmlElement } from "../xml/tree.ts";
import type { TextRun } from "./inline-text.ts";

/**
 * What a reader sees of a file. References are resolved and save noise is left out. Whatever is not put into words
 * goes into a digest, so two files that really differ never have equal outlines.
 */
export interface Outline {
  /** The usual extension of the format, or one of "zip", "text", "binary", "empty", "locked" and "damaged". */
  readonly type: string;
  /** Title, author and the like, by label. */
  readonly properties: Readonly<Record<string, string>>;
  readonly sections: readonly Section[];
  /** Why the sections are not what a reader of the document sees, if they only stand in for that. */
  readonly unread?: string | undefined;
}

export interface Section {
  /** "source" is text kept line for line, such as a macro or indented XML. "parts" lists digests. */
  readonly kind: "body" | "sheet" | "slide" | "source" | "parts";
  /** Such as "Sheet: Budget". It holds no position, which an insertion would change. "" for a document's body. */
  readonly title: string;
  /** What the file itself calls the section: a sheet's name, a slide's id. It helps to pair two versions. */
  readonly name?: string;
  /** Of the section's own settings, or "". */
  readonly digest: string;
  readonly blocks: readonly Block[];
  /** For `diff`: those of its settings that have names, and a key for the others, in place of `digest`. */
  readonly settings?: Properties | undefined;
  readonly key?: string | undefined;
  /** What `key`, or else `digest`, stands for. */
  readonly details?: (() => Details) | undefined;
  /** The model that a sheet's rows were made from. It is for `diff`, and is never printed. */
  readonly grid?: Grid<unknown, unknown>;
}

export interface Block {
  readonly kind: "heading" | "paragraph" | "item" | "row" | "shape" | "image" | "note" | "source" | "part";
  /** One line of Markdown-like text, with a list item's bullet but without a heading's `#`. */
  readonly text: string;
  /** A heading's rank, from 1. For other blocks, how deeply they lie in lists, shapes and notes. */
  readonly level?: number;
  /** Of all that `text` does not show, or "". It may change when the text does. */
  readonly digest: string;
  /** For `diff`, in place of `text` and `digest`: equal for blocks that differ by no more than a save does. */
  readonly key?: string | undefined;
  /** Set on what an application writes by itself, as the words for its change: "table of contents refreshed". */
  readonly derived?: string | undefined;
  readonly isComment?: boolean | undefined;
  /** Set if `digest` stands for bytes that were not read, so that its change may be any change. */
  readonly isOpaque?: boolean;
  /** A paragraph's text as it was typed, cut where its formatting changes. */
  readonly runs?: readonly Run[] | undefined;
  /** A paragraph's own formatting, or the named values of a shape or a part. */
  readonly properties?: Properties | undefined;
  /** What `digest` stands for, bar the blocks in a row's cells. */
  readonly details?: (() => Details) | undefined;
  /** A sheet row's height, visibility and own style. */
  readonly formatting?: readonly string[];
  /** The cells of a row, in a table or a sheet. */
  readonly cells?: readonly Cell[];
  /** The position of a sheet's row, from 1. Other blocks of a sheet have none. */
  readonly row?: number;
  /** How many equal rows this one stands for, if more than one. */
  readonly repeat?: number;
  readonly image?: Buffer;
  readonly span?: Span;
}

/** With equal `settings` and `key`, two versions differ by no more than a save does. */
export interface Details {
  /** Such as a position, a size or a chart's range. */
  readonly settings: Properties;
  /** Formatting as it is stored, for a change that a block's `properties` and `runs` do not show. */
  readonly formats?: Properties;
  /** For all that is not in `settings` or `comments`. */
  readonly key: string;
  /** How many comments a paragraph holds, and a key for the places of their anchors. */
  readonly comments?: { readonly count: number; readonly key: string } | undefined;
}

export interface Run extends TextRun {
  readonly properties: Properties;
}

export interface Cell {
  /** From 1. Empty cells may be left out. */
  readonly column: number;
  /** How many equal cells this one stands for, if more than one. */
  readonly repeat?: number;
  /** As the user sees it. */
  readonly text: string;
  /** The stored value, where `text` shows it rounded or formatted. */
  readonly value?: string;
  /** In A1 notation, without the `=`. */
  readonly formula?: string;
  /** Of a formula that is stored compiled, and so cannot be spelled. */
  readonly formulaDigest?: string | undefined;
  readonly note?: string;
  /** Such as "merged 2×3". The digest covers it too. */
  readonly mark?: string;
  /** What a table's cell holds. */
  readonly blocks?: readonly Block[];
  /** Of the formatting and all else that the other fields do not show, or "". */
  readonly digest: string;
}

/** Where a block lies in a part's decoded text. */
export interface Span {
  readonly part: string;
  readonly start: number;
  readonly end: number;
}

export function spanOf({ source, start, end }: XmlElement): Span {
  return { part: source.name, start, end };
}
