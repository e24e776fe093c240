import type { Conflicts } from "../../../align/conflicts.ts";
import { SIDES, type Three } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { repeatsOf } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { words } from "../../../flow/vocabulary.ts";
import { groupBy } from "../../../support/collections.ts";
import {
  appending,
  attributeEdits,
  type Edit,
  insertion,
  newElement,
  removal,
  replacement,
} from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { storiesOf } from "../stories.ts";
import { Inventory } from "./inventory.ts";
import { listIn } from "./threads.ts";

interface Fault {
  readonly at: XmlElement;
  readonly mend: readonly Edit[];
}

type Rule = (inventory: Inventory, pack: Package) => Fault[];

const BROKEN_FIELD = "a field has lost its start or its end";

/** By what each finds. Mending one may leave work for a later one. */
const RULES: Readonly<Record<string, Rule>> = {
  "a table row has no cell": (inventory) => withoutContent(inventory, "w:tr", "w:tc"),
  "a table has no row": (inventory) => withoutContent(inventory, "w:tbl", "w:tr"),
  "a cell or a story does not end in a paragraph": missingParagraphs,
  "a range has lost its start or its end": halvesOfRanges,
  [BROKEN_FIELD]: halvesOfFields,
  "two shapes have the same id": repeatedShapeIds,
  "a comment's details have lost their comment": strayCommentDetails,
  "the settings are out of order": misplacedSettings,
};

export function structureFaultsIn(pack: Package): string[] {
  const inventory = new Inventory(pack);
  return Object.entries(RULES).flatMap(([description, rule]) => rule(inventory, pack).map(() => description));
}

/** What the sides brought with them is not the merge's doing, and stays unless the merge added to it. */
export function withRulesKept(merged: Package, packs: Three<Package>, conflicts: Conflicts): Package {
  let pack = merged;
  for (const [description, rule] of Object.entries(RULES)) {
    const faultsOf = (version: Package): Fault[] => rule(new Inventory(version), version);
    const faults = faultsOf(pack);
    if (faults.length === 0) continue;
    const areInherited = SIDES.some((side) => faultsOf(packs[side]).length >= faults.length);
    if (areInherited) continue;
    // Unlike the other mends, this one takes something from the document.
    if (description === BROKEN_FIELD)
      conflicts.raise({
        place: `a field at "${faults[0]?.at.ancestor("w:p")?.text.slice(0, 40)}"`,
        ours: "(changed where it starts or ends)",
        theirs: "(changed that differently)",
        isMarked: false,
        outcome: "its text stays, but may no longer be part of the field",
      });
    pack = revised(pack, (editor) => {
      for (const { at, mend } of faults) editor.edit(at, mend);
    });
  }
  return pack;
}

function withoutContent(inventory: Inventory, name: string, content: string): Fault[] {
  return inventory
    .named(name)
    .filter((element) => !element.child(content) && element.descendants(content).length === 0)
    .map((at) => ({ at, mend: [removal(at)] }));
}

function missingParagraphs(inventory: Inventory, pack: Package): Fault[] {
  const notes = ["w:footnote", "w:endnote", "w:comment"].flatMap((name) => inventory.entries(name));
  const headersAndFooters = storiesOf(pack).filter(({ name }) => name === "w:hdr" || name === "w:ftr");
  return [...inventory.named("w:tc", "w:txbxContent"), ...notes, ...headersAndFooters]
    .filter((holder) => {
      const last = holder.elements().findLast(({ name }) => /^w:(p|tbl|sdt|customXml|altChunk)$/.test(name));
      return !last || (last.name === "w:tbl" && holder.name === "w:tc");
    })
    .map((at) => ({ at, mend: [appending(at, newElement(at, "w:p"))] }));
}

/** A range that has only one end shrinks to that place. */
function halvesOfRanges(inventory: Inventory): Fault[] {
  return words("w:commentRange w:moveFromRange w:moveToRange w:perm").flatMap((range) => {
    const [starts, ends] = [inventory.shown(`${range}Start`), inventory.shown(`${range}End`)];
    const unpaired = (marks: XmlElement[], partners: XmlElement[]): XmlElement[] => {
      const ids = new Set(partners.map(({ attributes }) => attributes["w:id"]));
      return marks.filter(({ attributes }) => !ids.has(attributes["w:id"]));
    };
    const endFor = (start: XmlElement): string =>
      newElement(start, `${range}End`, { "w:id": start.attributes["w:id"] });
    return [
      ...unpaired(starts, ends).map((at) => ({ at, mend: [insertion(at.end, endFor(at))] })),
      ...unpaired(ends, starts).map((at) => ({ at, mend: [removal(at)] })),
    ];
  });
}

/** What is left of such a field's code goes, and its result stays. */
function halvesOfFields(inventory: Inventory): Fault[] {
  const parts = inventory.named("w:fldChar", "w:instrText", "w:delInstrText");
  return [...groupBy(parts, ({ source }) => source.name).values()].flatMap((inOneStory) => {
    const open: XmlElement[][] = [];
    const strays: XmlElement[][] = [];
    for (const part of inOneStory.sort((left, right) => left.start - right.start)) {
      const type = part.attributes["w:fldCharType"];
      if (type === "begin") open.push([part]);
      else if (open.length === 0) strays.push([part]);
      else if (type === "end") open.pop();
      else open.at(-1)?.push(part);
    }
    return [...strays, ...open].map((field) => ({ at: field[0] as XmlElement, mend: field.map(removal) }));
  });
}

function repeatedShapeIds(inventory: Inventory): Fault[] {
  const shapes = inventory.named(
    ...words("v:shape v:shapetype v:rect v:roundrect v:oval v:line v:polyline v:group"),
  );
  const fresh = new FreshIds(shapes.flatMap(({ attributes }) => attributes.id ?? []));
  return [...groupBy(shapes, ({ source }) => source.name).values()]
    .flatMap((inOnePart) => repeatsOf(inOnePart, "id"))
    .map((at) => {
      const id = fresh.like(at.attributes.id ?? "");
      // An embedded object or a control names the shape that shows it.
      const citations = (at.parent?.elements() ?? []).flatMap((sibling) =>
        ["ShapeID", "w:shapeid"]
          .filter((name) => sibling.attributes[name] === at.attributes.id)
          .flatMap((name) => attributeEdits(sibling, { [name]: id })),
      );
      const instances = (at.parent?.elements() ?? [])
        .filter(({ attributes }) => attributes.type === `#${at.attributes.id}`)
        .flatMap((shape) => attributeEdits(shape, { type: `#${id}` }));
      return { at, mend: [...attributeEdits(at, { id }), ...citations, ...instances] };
    });
}

/** A reply whose comment is gone becomes a comment of its own. */
function strayCommentDetails(_: Inventory, pack: Package): Fault[] {
  const ids = new Set(
    listIn(pack, "comments")
      ?.descendants("w:p")
      .map(({ attributes }) => attributes["w14:paraId"]),
  );
  const isStray = (id: string | undefined): boolean => id !== undefined && !ids.has(id);
  return ["commentsExtended", "commentsIds"]
    .flatMap((kind) => listIn(pack, kind)?.elements() ?? [])
    .flatMap((at) => {
      if (isStray(at.attributes["w15:paraId"] ?? at.attributes["w16cid:paraId"]))
        return { at, mend: [removal(at)] };
      return isStray(at.attributes["w15:paraIdParent"])
        ? { at, mend: attributeEdits(at, { "w15:paraIdParent": undefined }) }
        : [];
    });
}

function misplacedSettings(_: Inventory, pack: Package): Fault[] {
  const settings = listIn(pack, "settings")?.elements() ?? [];
  // Extensions follow the schema's own settings.
  const rankOf = ({ localName, name }: XmlElement): number => {
    const rank = /^w1\d/.test(name) ? -1 : SETTINGS_ORDER.indexOf(localName);
    return rank < 0 ? SETTINGS_ORDER.length : rank;
  };
  const sorted = settings.toSorted((left, right) => rankOf(left) - rankOf(right));
  const mend = settings.flatMap((setting, index) =>
    sorted[index] === setting ? [] : replacement(setting, sorted[index]?.markup ?? ""),
  );
  return settings[0] && mend.length ? [{ at: settings[0], mend }] : [];
}

/** The children of `w:settings`, in the order that the schema demands. */
const SETTINGS_ORDER = words(`
  writeProtection view zoom removePersonalInformation removeDateAndTime doNotDisplayPageBoundaries
  displayBackgroundShape printPostScriptOverText printFractionalCharacterWidth printFormsData embedTrueTypeFonts
  embedSystemFonts saveSubsetFonts saveFormsData mirrorMargins alignBordersAndEdges bordersDoNotSurroundHeader
  bordersDoNotSurroundFooter gutterAtTop hideSpellingErrors hideGrammaticalErrors activeWritingStyle proofState
  formsDesign attachedTemplate linkStyles stylePaneFormatFilter stylePaneSortMethod documentType mailMerge
  revisionView trackRevisions doNotTrackMoves doNotTrackFormatting documentProtection autoFormatOverride
  styleLockTheme styleLockQFSet defaultTabStop autoHyphenation consecutiveHyphenLimit hyphenationZone
  doNotHyphenateCaps showEnvelope summaryLength clickAndTypeStyle defaultTableStyle evenAndOddHeaders
  bookFoldRevPrinting bookFoldPrinting bookFoldPrintingSheets drawingGridHorizontalSpacing
  drawingGridVerticalSpacing displayHorizontalDrawingGridEvery displayVerticalDrawingGridEvery
  doNotUseMarginsForDrawingGridOrigin drawingGridHorizontalOrigin drawingGridVerticalOrigin doNotShadeFormData
  noPunctuationKerning characterSpacingControl printTwoOnOne strictFirstAndLastChars noLineBreaksAfter
  noLineBreaksBefore savePreviewPicture doNotValidateAgainstSchema saveInvalidXml ignoreMixedContent
  alwaysShowPlaceholderText doNotDemarcateInvalidXml saveXmlDataOnly useXSLTWhenSaving saveThroughXslt showXMLTags
  alwaysMergeEmptyNamespace updateFields hdrShapeDefaults footnotePr endnotePr compat docVars rsids mathPr
  uiCompat97To2003 attachedSchema themeFontLang clrSchemeMapping doNotIncludeSubdocsInStats
  doNotAutoCompressPictures forceUpgrade captions readModeInkLockDown smartTagType schemaLibrary shapeDefaults
  doNotEmbedSmartTags decimalSymbol listSeparator`);
