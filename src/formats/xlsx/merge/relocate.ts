import { CHANGED, type Conflicts } from "../../../align/conflicts.ts";
import { mapThree, SIDES, type Three, type Version } from "../../../align/three.ts";
import { skeletonOf } from "../../../sheet/references.ts";
import { attributeEdits, newContent, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { type Draft, revised } from "../../common/draft.ts";
import type { Package } from "../../common/package.ts";
import { swept } from "../../opc/merge/sweep.ts";
import { graphOf } from "../../opc/relationships.ts";
import { allOwnedBy, type Book, namesOf } from "./book.ts";
import { settleAgainst } from "./cell-conflicts.ts";
import { relocateVml } from "./note-boxes.ts";
import { Places } from "./places.ts";
import { type Relocation, relocate } from "./relocate-part.ts";
import type { Layout } from "./sheets.ts";

/** Kinds of part whose addresses we know. */
const ADDRESSED_KINDS =
  /^(drawing|chart|chartEx|chartUserShapes|table|tableSingleCells|comments|threadedComment|pivotTable|ctrlProp)$/;
/** Kinds of part that hold no address, or none that a program relies on. */
const UNADDRESSED_KINDS =
  /^(image|hdphoto|hyperlink|printerSettings|chart(Style|ColorStyle)|themeOverride|diagram\w+|oleObject|package|control|activeXControlBinary|queryTable|slicer|timeline|pivotCacheDefinition|customProperty|(audio|video|media))$/;

interface Relocated {
  readonly pack: Package;
  /** By a key that is the same in every version, where to tell the user. */
  readonly losses: Map<string, string>;
}

/**
 * Gives each version the result's sheet names and addresses, and takes its cells and columns out. What differs after that is a
 * real edit, which the merge of trees can deal with.
 */
export function relocated(books: Three<Book>, layout: Layout, conflicts: Conflicts): Three<Package> {
  const versions = mapThree(books, (book, version) => relocateBook(book, version, layout));
  for (const side of SIDES) {
    for (const [key, place] of versions[side].losses)
      if (!versions.base.losses.has(key))
        settleAgainst(conflicts, place, side, [CHANGED, "(deleted the cells that it needs)"]);
  }
  return mapThree(versions, ({ pack }) => pack);
}

function relocateBook(book: Book, version: Version, { sheets, plan }: Layout): Relocated {
  const losses = new Map<string, string>();
  const placesIn = (sheet: string | undefined): Places => new Places(plan.translations[version], sheet);
  const numbers = new Map(sheets.map((sheet, number) => [sheet[version], number]));
  const pack = revised(book.pack, (draft) => {
    function move(element: XmlElement, places: Places, scope: number | undefined): void {
      const relocation: Relocation = { edits: [], losses: [] };
      relocate(element, places, relocation);
      draft.edit(element, relocation.edits);
      const counts = new Map<string, number>();
      for (const lost of relocation.losses) {
        const key = `${scope} ${lossKey(lost, book)}`;
        counts.set(key, (counts.get(key) ?? 0) + 1);
        losses.set(`${key} ${counts.get(key)}`, describeLoss(lost, places));
      }
    }

    for (const [number, { name, ours, theirs, [version]: sheet }] of sheets.entries()) {
      if (!sheet) continue;
      // A sheet that is kept against a deletion counts as added.
      if (name === undefined || (version === "base" && !(ours && theirs))) {
        draft.edit(sheet.entry, removal(sheet.entry));
        continue;
      }
      draft.edit(sheet.entry, attributeEdits(sheet.entry, { name }));
      if (!sheet.root) continue;
      const [cells, places] = [sheet.root.child("sheetData"), placesIn(sheet.name)];
      if (cells) draft.edit(cells, [newContent(cells, ""), ...sheet.root.elements("cols").map(removal)]);
      const shifts = plan.sheets[number];
      const hasMoved = [shifts?.rows, shifts?.columns].some((slots) =>
        slots?.some(({ start, at }) => (at[version] ?? start) !== start),
      );
      for (const root of addressedParts(sheet.root, places, hasMoved, draft)) move(root, places, number);
    }
    for (const name of namesOf(book.pack)) {
      const sheet = book.sheets[Number(name.attributes.localSheetId)];
      const number = sheet && numbers.get(sheet);
      const { name: scope, ours, theirs } = sheets[number ?? -1] ?? {};
      if (sheet && (scope === undefined || (version === "base" && !(ours && theirs)))) {
        draft.edit(name, removal(name));
        continue;
      }
      // Until the sheets have their order, a name's scope is its sheet's number in the layout.
      if (sheet) draft.edit(name, attributeEdits(name, { localSheetId: String(number) }));
      move(name, placesIn(sheet?.name), number);
    }
    for (const cache of allOwnedBy(book.pack, book.root.source.name, "pivotCacheDefinition"))
      move(cache, placesIn(undefined), undefined);
  });
  return { pack: swept(pack, book.pack), losses };
}

/** A sheet and the parts that hang from it. VML, which may not be XML, is rewritten on the way. */
function addressedParts(sheet: XmlElement, places: Places, hasMoved: boolean, draft: Draft): XmlElement[] {
  const { pack } = draft;
  const roots = new Set([sheet]);
  for (const { source } of roots) {
    for (const { kind, target, isExternal } of graphOf(pack).from(source.name)) {
      const part = isExternal ? undefined : pack.part(target);
      if (!part) continue;
      if (kind === "vmlDrawing") relocateVml(draft, part, places);
      else if (ADDRESSED_KINDS.test(kind)) roots.add(pack.xml(target));
      else if (hasMoved && !UNADDRESSED_KINDS.test(kind))
        throw new Error(`${target} may hold addresses on the sheet ${places.sheet}, whose cells have moved`);
    }
  }
  return [...roots];
}

function lossKey(element: XmlElement, { meaning }: Book): string {
  const facts = meaning
    .attributesOf(element)
    .filter((fact) => !/^((sq)?ref|r|localSheetId|authorId)=/.test(fact));
  return `${element.name} ${facts.join()} ${skeletonOf(element.text)}`;
}

function describeLoss({ localName, attributes, text }: XmlElement, { sheet }: Places): string {
  if (localName === "definedName") return `the name ${attributes.name}`;
  return `${sheet ?? attributes.sheet}: ${localName} ${attributes.ref ?? attributes.sqref ?? text}`;
}
