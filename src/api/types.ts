// The library's data, which is also the commands' JSON. It imports nothing, so that it can be shipped as it is.

export type ErrorCode =
  | "empty"
  | "not-zip"
  | "password-protected"
  | "damaged"
  | "unknown-method"
  | "stray-bytes"
  | "unsafe-name"
  | "over-limit"
  | "not-merged"
  | "invalid-argument"
  | "failed";

export type TidyRule = "noise" | "calcchain" | "strings" | "values" | "refs" | "indent";
export type Side = "ours" | "theirs";
export type ChangeKind = "content" | "formatting" | "results" | "comments" | "layout";

export interface CleanOptions {
  tidy?: readonly TidyRule[] | "all";
  /** In bytes, of the stored form. The default is 100 MiB. */
  maxSize?: number;
}

export interface SmudgeOptions {
  /** From 0 to 9. The default is 4. */
  level?: number;
  maxSize?: number;
}

export interface DiffOptions {
  ignore?: readonly Exclude<ChangeKind, "content">[];
  /** Lists recalculated results and refreshed tables of contents in full. */
  all?: boolean;
}

export interface MergeOptions {
  /** The side that wins every conflict, or a side for some, by their numbers. */
  take?: Side | Readonly<Record<number, Side>>;
  maxSize?: number;
}

export interface Outline {
  readonly type: string;
  readonly properties: Readonly<Record<string, string>>;
  readonly sections: readonly Section[];
}

export interface Section {
  readonly kind: string;
  readonly title: string;
  readonly digest: string;
  readonly blocks: readonly Block[];
}

export interface Block {
  readonly kind: string;
  readonly text: string;
  readonly level?: number;
  readonly digest: string;
  readonly row?: number;
  readonly repeat?: number;
  readonly cells?: readonly Cell[];
  readonly span?: { readonly part: string; readonly start: number; readonly end: number };
}

export interface Cell {
  readonly column: number;
  readonly repeat?: number;
  readonly text: string;
  readonly value?: string;
  readonly formula?: string;
  readonly note?: string;
}

export interface Diff {
  readonly changes: readonly Change[];
  /** How many changes of each kind were ignored. */
  readonly leftOut: Readonly<Partial<Record<ChangeKind, number>>>;
}

export interface Change {
  readonly kind: ChangeKind;
  readonly action: "added" | "removed" | "changed" | "moved";
  readonly section: string;
  readonly heading?: string;
  readonly place?: string;
  readonly header?: string;
  readonly label?: string;
  readonly property?: string;
  readonly before?: string;
  readonly after?: string;
  readonly words?: readonly { readonly status: "same" | "removed" | "added"; readonly text: string }[];
  readonly properties?: readonly {
    readonly property: string;
    readonly before?: string;
    readonly after?: string;
  }[];
  readonly summary?: string;
}

export interface Merged {
  readonly document: Uint8Array;
  readonly conflicts: readonly Conflict[];
  /** What the user should know besides, such as that stored results were dropped. */
  readonly notices: readonly string[];
}

export interface Conflict {
  readonly number: number;
  readonly place: string;
  readonly base: string | null;
  readonly ours: string;
  readonly theirs: string;
  /** Whether the document shows it. If not, the document holds ours. */
  readonly marked: boolean;
}
