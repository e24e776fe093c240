// What is save noise in a workbook. flow/vocabulary.ts explains the fields.
import { vocabularyOf, words } from "../../flow/vocabulary.ts";
import { OFFICE } from "../opc/vocabulary.ts";

export const SPREADSHEET = vocabularyOf(OFFICE, {
  noise: words(`
    selection workbookView@firstSheet fileVersion@rupBuild
    dataValidation@xr:uid x14:dataValidation@xr:uid hyperlink@xr:uid cellStyle@xr:uid workbookView@xr2:uid
    workbookView@xWindow workbookView@yWindow workbookView@windowWidth workbookView@windowHeight
    workbookView@tabRatio x15ac:absPath xr:revisionPtr row@spans @x14ac:dyDescent`),
  // Readers that stream trust `dimension`, and without `calcId` Excel recalculates and asks to save.
  // The active sheet is the one that macros and converters take, and the first may be hidden.
  bookkeeping: words(`
    sheetView@tabSelected workbookView@activeTab sheetView@topLeftCell
    dimension fileVersion calcPr@calcId calcPr@fullCalcOnLoad calcPr@calcCompleted calcPr@concurrentCalc
    workbookPr@defaultThemeVersion workbookView@minimized sheet@sheetId
    sheetView@workbookViewId sheetView@zoomScale sheetView@zoomScaleNormal sheetView@zoomScalePageLayoutView
    sheetView@zoomScaleSheetLayoutView sheetView@zoomToFit pane@topLeftCell pane@activePane
    sheetFormatPr@outlineLevelRow sheetFormatPr@outlineLevelCol
    fonts@x14ac:knownFonts cellStyles@count tableStyles@count mruColors
    xf@applyNumberFormat xf@applyFont xf@applyFill xf@applyBorder xf@applyAlignment xf@applyProtection
    x14:id x14:cfRule@id xdr:cNvPr@id a:stCxn@id a:endCxn@id control@shapeId oleObject@shapeId a14:compatExt
    mergeCells@count table@id tableColumn@id pivotCacheDefinition@refreshedDate pivotCacheDefinition@refreshedBy`),
  optional: words(`
    r rPr extLst sheetPr sheetView sheetViews workbookPr calcPr alignment protection
    bookViews workbookView mergeCells hyperlinks definedNames colors`),
  unordered: words("font rPr cellStyles dataValidations"),
  paragraphs: words("si is text"),
  wrappers: ["r"],
  properties: ["rPr"],
  textHolders: ["t"],
});
