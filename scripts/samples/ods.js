import { escapeXml } from "./opc.js";
import { zipOf } from "./raw-zip.js";

const MEDIA_TYPE = "application/vnd.oasis.opendocument.spreadsheet";
const ODF = "urn:oasis:names:tc:opendocument:xmlns";
const NAMESPACES = [
  ...["office", "table", "text", "style", "of"].map(
    (name) => `xmlns:${name}="${ODF}:${name}:${name === "of" ? "1.2" : "1.0"}"`,
  ),
  `xmlns:draw="${ODF}:drawing:1.0" xmlns:fo="${ODF}:xsl-fo-compatible:1.0"`,
  'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xlink="http://www.w3.org/1999/xlink"',
].join(" ");

/**
 * A spreadsheet of `{ name: rows }`, or `{ name: { rows, style, before } }`. A row is XML or a list of cells, and a
 * cell is null, a number, text, "=FORMULA" or XML.
 */
export function ods(sheets, { styles = "", before = "", after = "" } = {}) {
  const tables = Object.entries(sheets).map(([name, sheet]) => {
    const { rows, style, before = "<table:table-column/>" } = Array.isArray(sheet) ? { rows: sheet } : sheet;
    const attributes = `table:name="${escapeXml(name)}"${style ? ` table:style-name="${style}"` : ""}`;
    return `<table:table ${attributes}>${before}${rows.map((cells) => odsRow(cells)).join("")}</table:table>`;
  });
  return zipOf({
    mimetype: MEDIA_TYPE,
    "content.xml":
      `<?xml version="1.0" encoding="UTF-8"?><office:document-content ${NAMESPACES} office:version="1.2">` +
      `<office:automatic-styles>${styles}</office:automatic-styles>` +
      `<office:body><office:spreadsheet>${before}${tables.join("")}${after}</office:spreadsheet></office:body></office:document-content>`,
    "META-INF/manifest.xml":
      `<?xml version="1.0" encoding="UTF-8"?><m:manifest xmlns:m="${ODF}:manifest:1.0" m:version="1.2">` +
      `<m:file-entry m:full-path="/" m:media-type="${MEDIA_TYPE}"/>` +
      '<m:file-entry m:full-path="content.xml" m:media-type="text/xml"/></m:manifest>',
  });
}

export function odsRow(cells, attributes = "") {
  if (typeof cells === "string") return cells;
  return `<table:table-row ${attributes}>${(cells.length ? cells : [null]).map(cellXml).join("")}</table:table-row>`;
}

export function odsCell(attributes, content = "") {
  return `<table:table-cell ${attributes}>${content}</table:table-cell>`;
}

function cellXml(cell) {
  if (cell === null) return odsCell("");
  if (typeof cell === "number")
    return odsCell(`office:value-type="float" office:value="${cell}"`, `<text:p>${cell}</text:p>`);
  if (cell.startsWith("<")) return cell;
  if (cell.startsWith("=")) return odsCell(`table:formula="of:${escapeXml(cell)}"`);
  return odsCell('office:value-type="string"', `<text:p>${escapeXml(cell)}</text:p>`);
}
