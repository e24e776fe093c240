// Takes each version of a workbook to the addresses of the result. The way in is `relocated`.
import type { Conflicts } from "../../../align/conflicts.ts";
import { mapSides, mapThree, SIDES, type Three, type Version } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { type PackageEditor, revised } from "../../../flow/package-editor.ts";
import type { PairedSheet } from "../../../sheet/pair-sheets.ts";
import { LOST_REFERENCE, withoutReferences } from "../../../sheet/references.ts";
import { attributeEdits, newContent, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { swept } from "../../opc/merge/sweep.ts";
import { graphOf } from "../../opc/relationships.ts";
import { FORMULA_HOLDERS, factsOf, termFor } from "../facts.ts";
import { SettingsMeaning } from "../settings-meaning.ts";
import { AddressMap } from "./address-map.ts";
import { BaseRanges } from "./base-ranges.ts";
import type { BookSheet } from "./book.ts";
import { allOwnedBy, type Book, namesOf } from "./book.ts";
import { relocateVml } from "./note-boxes.ts";
import type { PlannedSheets } from "./plan-sheets.ts";
import { type AddressEdits, relocate } from "./relocate-part.ts";

/** Kinds of part whose addresses we know. */
const ADDRESSED_KINDS =
  /^(drawing|chart|chartEx|chartUserShapes|table|tableSingleCells|comments|threadedComment|pivotTable|ctrlProp)$/;
/** Kinds of part that hold no address, or none that a program relies on. */
const UNADDRESSED_KINDS =
  /^(image|hdphoto|hyperlink|printerSettings|chart(Style|ColorStyle)|themeOverride|diagram\w+|oleObject|package|control|activeXControlBinary|queryTable|slicer|timeline|pivotCacheDefinition|customProperty|(audio|video|media))$/;

interface Relocated {
  readonly pack: Package;
  /** By a key that is the same in every version. */
  readonly losses: Map<string, Loss>;
}

interface Loss {
  readonly place: string;
  readonly value: string;
  readonly outcome: string;
}

/**
 * Gives each version the result's sheet names and addresses, and takes its cells and columns out. What differs after that is a
 * real edit, which the merge of trees can deal with.
 */
export function relocated(books: Three<Book>, planned: PlannedSheets, conflicts: Conflicts): Three<Package> {
  const baseRanges = new BaseRanges(planned.plan);
  const versions = mapThree(books, (book, version) => relocateBook(book, version, planned, baseRanges));
  for (const side of SIDES) {
    for (const [key, { place, value, outcome }] of versions[side].losses) {
      if (versions.base.losses.has(key)) continue;
      const values = mapSides((one) =>
        one === side ? value : "(deleted or parted the cells that it needs)",
      );
      if (conflicts.raise({ place, ...values, isMarked: false, outcome }) === side)
        conflicts.notices.push(`The cells that ${place} needs are gone: ${outcome}.`);
    }
  }
  return mapThree(versions, ({ pack }) => pack);
}

function relocateBook(
  book: Book,
  version: Version,
  { sheets, plan }: PlannedSheets,
  baseRanges: BaseRanges,
): Relocated {
  const losses = new Map<string, Loss>();
  const meaning = new SettingsMeaning(book.pack);
  const addressesIn = (sheet: string | undefined): AddressMap =>
    new AddressMap(plan.translations[version], sheet);
  const numbers = new Map(sheets.map((sheet, number) => [sheet[version], number]));
  const pack = revised(book.pack, (editor) => {
    function move(element: XmlElement, addresses: AddressMap, scope: number | undefined): void {
      const grown: AddressEdits["grown"] = (rangeText) =>
        baseRanges.moved({ ...rangeText, kind: `${scope} ${rangeText.kind}` }, version, addresses);
      const relocation: AddressEdits = { edits: [], losses: [], grown };
      relocate(element, addresses, relocation);
      editor.edit(element, relocation.edits);
      const counts = new Map<string, number>();
      for (const lost of relocation.losses) {
        const key = `${scope} ${lossKey(lost, meaning)}`;
        counts.set(key, (counts.get(key) ?? 0) + 1);
        losses.set(`${key} ${counts.get(key)}`, describeLoss(lost, addresses, meaning));
      }
    }

    for (const [number, paired] of sheets.entries()) {
      const { name, [version]: sheet } = paired;
      if (!sheet) continue;
      if (isLeftOut(paired, version)) {
        editor.edit(sheet.entry, removal(sheet.entry));
        continue;
      }
      editor.edit(sheet.entry, attributeEdits(sheet.entry, { name }));
      if (!sheet.root) continue;
      const [cells, addresses] = [sheet.root.child("sheetData"), addressesIn(sheet.name)];
      if (cells) editor.edit(cells, [newContent(cells, ""), ...sheet.root.elements("cols").map(removal)]);
      const sheetPlan = plan.sheets[number];
      const hasMoved = [sheetPlan?.rows, sheetPlan?.columns].some((layout) =>
        layout?.some(({ start, at }) => (at[version] ?? start) !== start),
      );
      for (const root of addressedParts(sheet.root, addresses, hasMoved, editor))
        move(root, addresses, number);
    }
    for (const name of namesOf(book.pack)) {
      const sheet = book.sheets[Number(name.attributes.localSheetId)];
      const number = sheet && numbers.get(sheet);
      if (sheet && isLeftOut(sheets[number ?? -1] ?? {}, version)) {
        editor.edit(name, removal(name));
        continue;
      }
      // Until the sheets have their order, a name's scope is its sheet's number in the plan.
      if (sheet) editor.edit(name, attributeEdits(name, { localSheetId: String(number) }));
      move(name, addressesIn(sheet?.name), number);
    }
    for (const cache of allOwnedBy(book.pack, book.root.source.name, "pivotCacheDefinition"))
      move(cache, addressesIn(undefined), undefined);
  });
  return { pack: swept(pack, book.pack), losses };
}

/** A sheet that is kept against a deletion is left out of the base, and so counts as added. */
function isLeftOut({ name, ours, theirs }: PairedSheet<BookSheet>, version: Version): boolean {
  return name === undefined || (version === "base" && !(ours && theirs));
}

/** A sheet and the parts that hang from it. VML, which may not be XML, is rewritten on the way. */
function addressedParts(
  sheet: XmlElement,
  addresses: AddressMap,
  hasMoved: boolean,
  editor: PackageEditor,
): XmlElement[] {
  const { pack } = editor;
  const roots = new Set([sheet]);
  for (const { source } of roots) {
    for (const { kind, target, isExternal } of graphOf(pack).from(source.name)) {
      const part = isExternal ? undefined : pack.part(target);
      if (!part) continue;
      if (kind === "vmlDrawing") relocateVml(editor, part, addresses);
      else if (ADDRESSED_KINDS.test(kind)) roots.add(pack.xml(target));
      else if (hasMoved && !UNADDRESSED_KINDS.test(kind))
        throw new Error(
          `${target} may hold addresses on the sheet ${addresses.sheet}, whose cells have moved`,
        );
    }
  }
  return [...roots];
}

function lossKey(element: XmlElement, meaning: SettingsMeaning): string {
  const facts = meaning
    .attributesOf(element)
    .filter((fact) => !/^((sq)?ref|r|localSheetId|authorId)=/.test(fact));
  return `${element.name} ${facts.join()} ${withoutReferences(element.text)}`;
}

function describeLoss(element: XmlElement, { sheet }: AddressMap, meaning: SettingsMeaning): Loss {
  const { localName, attributes, root, parent } = element;
  const value = factsOf(element, meaning).join("; ");
  const isFormula = FORMULA_HOLDERS.has(localName);
  const outcome = isFormula ? `it has ${LOST_REFERENCE} in their place` : "it is left out";
  if (localName === "definedName") return { place: `the name ${attributes.name}`, value, outcome };
  const owner =
    root.name === "c:chartSpace" ? "chart" : termFor((isFormula && parent?.localName) || localName);
  return { place: `a ${owner} of the sheet ${sheet ?? attributes.sheet}`, value, outcome };
}
