import { words } from "../../flow/vocabulary.ts";

/**
 * By element, what its attributes mean when left out, from the schema of SpreadsheetML. A bare name defaults to 0,
 * which is also false. Excel leaves defaults out, while openpyxl and LibreOffice spell many of them.
 */
const DEFAULTS: Readonly<Record<string, string>> = {
  workbookPr: `
    date1904 showObjects=all showBorderUnselectedTables=1 filterPrivacy promptedSolutions showInkAnnotation=1
    backupFile saveExternalLinkValues=1 updateLinks=userSet hidePivotFieldList showPivotChartFilter allowRefreshQuery
    publishItems checkCompatibility autoCompressPictures=1 refreshAllConnections`,
  workbookProtection: "lockStructure lockWindows lockRevision",
  workbookView:
    "visibility=visible showHorizontalScroll=1 showVerticalScroll=1 showSheetTabs=1 autoFilterDateGrouping=1",
  sheet: "state=visible",
  definedName: "hidden function vbProcedure xlm publishToServer workbookParameter",
  calcPr: `
    calcMode=auto refMode=A1 iterate iterateCount=100 iterateDelta=0.001 fullPrecision=1 calcOnSave=1 forceFullCalc`,
  sheetPr: `
    syncHorizontal syncVertical transitionEvaluation transitionEntry published=1 filterMode
    enableFormatConditionsCalculation=1`,
  outlinePr: "applyStyles summaryBelow=1 summaryRight=1 showOutlineSymbols=1",
  pageSetUpPr: "autoPageBreaks=1 fitToPage",
  sheetView: `
    windowProtection showFormulas showGridLines=1 showRowColHeaders=1 showZeros=1 rightToLeft showRuler=1
    showOutlineSymbols=1 defaultGridColor=1 showWhiteSpace=1 view=normal colorId=64`,
  pane: "xSplit ySplit state=split",
  sheetFormatPr: "baseColWidth=8 customHeight zeroHeight thickTop thickBottom",
  sheetProtection: `
    sheet objects scenarios formatCells=1 formatColumns=1 formatRows=1 insertColumns=1 insertRows=1 insertHyperlinks=1
    deleteColumns=1 deleteRows=1 selectLockedCells sort=1 autoFilter=1 pivotTables=1 selectUnlockedCells`,
  filterColumn: "hiddenButton showButton=1",
  filters: "blank",
  customFilters: "and",
  customFilter: "operator=equal",
  conditionalFormatting: "pivot",
  cfRule: "stopIfTrue aboveAverage=1 percent bottom equalAverage rank text=",
  cfvo: "gte=1",
  dataBar: "minLength=10 maxLength=90 showValue=1",
  iconSet: "iconSet=3TrafficLights1 showValue=1 percent=1 reverse",
  dataValidations: "disablePrompts",
  dataValidation: `
    type=none errorStyle=stop imeMode=noControl operator=between allowBlank showDropDown showInputMessage
    showErrorMessage errorTitle= error= promptTitle= prompt=`,
  printOptions: "horizontalCentered verticalCentered headings gridLines gridLinesSet=1",
  pageSetup: `
    paperSize=1 scale=100 firstPageNumber=1 fitToWidth=1 fitToHeight=1 pageOrder=downThenOver orientation=default
    usePrinterDefaults=1 blackAndWhite draft cellComments=none useFirstPageNumber errors=displayed horizontalDpi=600
    verticalDpi=600 copies=1`,
  headerFooter: "differentOddEven differentFirst scaleWithDoc=1 alignWithMargins=1",
  brk: "min man pt",
  table:
    "headerRowCount=1 insertRow insertRowShift totalsRowCount totalsRowShown=1 published tableType=worksheet",
  tableColumn: "totalsRowFunction=none",
  tableStyleInfo: "showFirstColumn showLastColumn showRowStripes showColumnStripes",
  comment: "shapeId",
  xf: "quotePrefix pivotButton",
  alignment: `
    horizontal=general vertical=bottom textRotation wrapText indent relativeIndent justifyLastLine shrinkToFit
    readingOrder`,
  protection: "locked=1 hidden",
  patternFill: "patternType=none",
  border: "diagonalUp diagonalDown outline=1",
  cellStyle: "hidden",
  tableStyle: "pivot=1 table=1",
  u: "val=single",
  ...Object.fromEntries(words("b i strike outline shadow condense extend").map((name) => [name, "val=1"])),
  ...Object.fromEntries(words("left right top bottom diagonal").map((name) => [name, "style=none"])),
};

const BY_ELEMENT = new Map(
  Object.entries(DEFAULTS).map(([element, list]) => {
    const pairs = words(list).map((entry) => entry.split("="));
    return [element, new Map(pairs.map(([name, value = "0"]) => [name, value]))];
  }),
);
const FLAGS = new Map([
  ["true", "1"],
  ["false", "0"],
]);

/** Elements that say nothing while they hold only defaults. */
export const OPTIONAL = new Set(
  words(`
    workbookProtection outlinePr pageSetUpPr sheetFormatPr sheetProtection printOptions pageSetup headerFooter oddHeader
    oddFooter evenHeader evenFooter firstHeader firstFooter rowBreaks colBreaks dataValidations tableParts tableStyles
    left right top bottom diagonal formula2`),
);

export function defaultOf(element: string, attribute: string): string | undefined {
  return BY_ELEMENT.get(element.replace(/^x14:/, ""))?.get(attribute);
}

/** One spelling for a setting's value, and none for its default. */
export function canonicalValue(element: string, attribute: string, value: string): string | undefined {
  const usual = defaultOf(element, attribute);
  const isFlag = usual === "0" || usual === "1" || (element.startsWith("c:") && attribute === "val");
  const plain = (isFlag && FLAGS.get(value)) || value;
  return plain === usual ? undefined : plain;
}
