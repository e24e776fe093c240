import type { Package } from "../common/package.ts";
import { isTrue } from "../opc/flag.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { readPeople } from "./attachments.ts";
import { WorkbookMeaning } from "./meaning.ts";
import { NumberFormatter } from "./number-format.ts";
import { type RichText, readSharedStrings } from "./strings.ts";

/** What the sheets of one workbook share. */
export interface Workbook {
  readonly meaning: WorkbookMeaning;
  readonly strings: readonly RichText[];
  readonly numbers: NumberFormatter;
  /** The names of those who wrote threaded comments, by id. */
  readonly people: ReadonlyMap<string | undefined, string | undefined>;
}

export function readWorkbook(pack: Package): Workbook {
  const meaning = new WorkbookMeaning(pack);
  const root = meaning.open(mainPartOf(pack));
  return {
    meaning,
    strings: readSharedStrings(meaning),
    numbers: new NumberFormatter(isTrue(root.child("workbookPr")?.attributes.date1904)),
    people: readPeople(meaning),
  };
}
