import { words } from "../../../flow/vocabulary.ts";
import { appending, type Edit, insertion } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";

/** The sequences of CT_Workbook, CT_Worksheet and the like in ECMA-376. Excel insists on them. */
export const CHILD_ORDER: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    workbook: `
      fileVersion fileSharing workbookPr mc:AlternateContent xr:revisionPtr workbookProtection bookViews sheets
      functionGroups externalReferences definedNames calcPr oleSize customWorkbookViews pivotCaches smartTagPr
      smartTagTypes webPublishing fileRecoveryPr webPublishObjects extLst`,
    worksheet: `
      sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection protectedRanges scenarios
      autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr conditionalFormatting dataValidations
      hyperlinks printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks customProperties cellWatches
      ignoredErrors smartTags drawing legacyDrawing legacyDrawingHF drawingHF picture oleObjects controls
      mc:AlternateContent webPublishItems tableParts extLst`,
    styleSheet: "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst",
    sheetPr: "tabColor outlinePr pageSetUpPr",
    headerFooter: "oddHeader oddFooter evenHeader evenFooter firstHeader firstFooter",
    table: "autoFilter sortState tableColumns tableStyleInfo extLst",
  }).map(([root, order]) => [root, words(order)]),
);

/** Adds a child called `name` at its place in the schema. */
export function inOrder(root: XmlElement, name: string, markup: string): Edit {
  const order = CHILD_ORDER.get(root.name) ?? CHILD_ORDER.get("worksheet") ?? [];
  const next = root.elements().find((child) => order.indexOf(child.name) > order.indexOf(name));
  return next ? insertion(next.start, markup) : appending(root, markup);
}

/** Whether a file leaves out the element with this local name when it has no entries. */
export function isList(localName: string): boolean {
  return LISTS.test(localName);
}

const LISTS =
  /^(ext|mergeCells|hyperlinks|dataValidations|conditionalFormattings|protectedRanges|ignoredErrors|cellWatches|rowBreaks|colBreaks|sparklines|sparklineGroups|extLst|definedNames|tableParts|pivotCaches|cellStyles)$/;
