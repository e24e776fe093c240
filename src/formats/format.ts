import type { Package } from "./common/package.ts";
import type { Outline } from "./outline.ts";
import type { TidyRules } from "./tidy/rules.ts";

/** All that the rest of zipdoc knows of one kind of zip. Each ability loads only when it is needed. */
export interface Format {
  /** The usual extension, if the package is of this format. */
  recognise(pack: Package): string | undefined;
  reader(): Promise<Reader>;
  tidier?(): Promise<Tidier>;
}

export interface Reader {
  /** Embedded documents and macros are the caller's job. Throws an `XmlError` for a damaged part. */
  read(pack: Package): Reading;
}

export interface Tidier {
  /** Applies those of the rules that concern the format. May throw an `XmlError`. */
  tidy(pack: Package, rules: TidyRules): Package;
}

export type Reading = Pick<Outline, "properties" | "sections">;
