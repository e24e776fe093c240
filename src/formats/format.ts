import type { Conflicts } from "../align/conflicts.ts";
import type { Sides, Three } from "../align/three.ts";
import type { Outline } from "../flow/outline.ts";
import type { Package } from "../flow/package.ts";
import type { Redlined } from "../flow/redline/redline.ts";
import type { TidyRules } from "./tidy/rules.ts";

/** All that the rest of zipdoc knows of one kind of zip. Each ability loads only when it is needed. */
export interface Format {
  /** The usual extension, if the package is of this format. */
  recognise(pack: Package): string | undefined;
  reader(): Promise<Reader>;
  tidier?(): Promise<Tidier>;
  merger?(): Promise<Merger>;
  redliner?(): Promise<Redliner>;
}

export interface Reader {
  /** Embedded documents and macros are the caller's job. Throws an `XmlError` for a damaged part. */
  read(pack: Package, hints?: ReadingHints): Reading;
}

/** Ways to save work on a large workbook. A reader may ignore them. */
export interface ReadingHints {
  /** Another version of the file, whose unchanged rows need not be read again. Rows then have no `span`. */
  readonly earlier?: Reading | undefined;
  /** The outline will not be compared, so its sections need no `grid`. */
  readonly withoutGrids?: boolean | undefined;
}

export interface Tidier {
  /** Applies those of the rules that concern the format. May throw an `XmlError`. */
  tidy(pack: Package, rules: TidyRules): Package;
}

export interface Merger {
  /** Ours, with the edits of theirs. Every edit of either side is in the result or in `conflicts`. */
  merge(packs: Three<Package>, conflicts: Conflicts): Package;
  /** What is wrong with a package: dangling references and duplicate ids, a sentence each. */
  check(pack: Package): string[];
  /** The package without the words that its application works out, which a merge may drop. Only for reading. */
  typedOnly?(pack: Package): Package;
}

export interface Redliner {
  /** Ours, the old version, with tracked changes that lead to theirs. */
  redline(versions: Sides<Package>, author: string): Redlined;
}

export type Reading = Pick<Outline, "properties" | "sections">;
