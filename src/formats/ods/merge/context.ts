import type { Conflicts } from "../../../align/conflicts.ts";
import type { Three } from "../../../align/three.ts";
import type { Translation } from "../../../sheet/model.ts";
import type { StoredResults } from "../../../sheet/results.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OdfMeaning } from "../../odf/meaning.ts";
import type { OdfImporter } from "../../odf/merge/importer.ts";
import type { CellSource, OdsGrid } from "../grid.ts";
import type { CellFormatMerge } from "./formats.ts";

/** What it takes to write one sheet. */
export interface WritingContext {
  readonly name: string;
  readonly grids: Three<OdsGrid | undefined>;
  /** Without their rows, and with references that point at the result. */
  readonly tables: Three<XmlElement>;
  /** An element of ours, in whose namespaces new markup is spelled. */
  readonly host: XmlElement;
  readonly meanings: Three<OdfMeaning>;
  readonly importer: OdfImporter;
  readonly formats: CellFormatMerge;
  readonly translations: Three<Translation>;
  readonly results: StoredResults<CellSource>;
  readonly conflicts: Conflicts;
}
