import type { Package } from "../../flow/package.ts";
import { isTrue } from "../opc/flag.ts";
import { mainPartOf } from "../opc/recognise.ts";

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

/** Whether a cell that reads the same in both is also shown the same. */
export function showAlike(first: Workbook, second: Workbook): boolean {
  const stylesOf = ({ meaning: { pack, graph } }: Workbook): Buffer =>
    pack.part(graph.targets(mainPartOf(pack), "styles")[0] ?? "")?.data ?? Buffer.alloc(0);
  return (
    first.numbers.startsIn1904 === second.numbers.startsIn1904 && stylesOf(first).equals(stylesOf(second))
  );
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

function readPeople(meaning: WorkbookMeaning): Workbook["people"] {
  const parts = meaning.graph.targets(mainPartOf(meaning.pack), "person");
  const people = parts.flatMap((part) => meaning.open(part).elements("tc:person"));
  return new Map(people.map(({ attributes }) => [attributes.id, attributes.displayName]));
}
