// The elements and attributes of a sheet's grid.
export const CONTENT = "content.xml";
export const ROW = "table:table-row";
export const COLUMN = "table:table-column";
export const CELL = "table:table-cell";
export const COVERED = "table:covered-table-cell";
export const ANNOTATION = "office:annotation";
export const VALIDATIONS = "table:content-validations";

export const STYLE_NAME = "table:style-name";
export const DEFAULT_STYLE = "table:default-cell-style-name";
export const FORMULA = "table:formula";
export const VALIDATION = "table:content-validation-name";
export const COLUMNS_REPEATED = "table:number-columns-repeated";
export const ROWS_REPEATED = "table:number-rows-repeated";
export const COLUMNS_SPANNED = "table:number-columns-spanned";
export const ROWS_SPANNED = "table:number-rows-spanned";

export const VALUES = ["value", "date-value", "time-value", "boolean-value", "string-value"].map(
  (name) => `office:${name}`,
);
/** Beside a formula, these hold its last result. */
export const RESULT = new Set([...VALUES, "office:value-type", "office:currency", "calcext:value-type"]);

/** Whether an attribute of a cell goes with its value, and not with its format. */
export function isContent(attribute: string): boolean {
  return RESULT.has(attribute) || attribute === FORMULA || attribute.startsWith("table:number-matrix");
}
