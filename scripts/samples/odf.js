import { escapeXml, XML_HEADER } from "./opc.js";
import { zipOf } from "./raw-zip.js";

const OASIS = "urn:oasis:names:tc:opendocument:xmlns";
const NAMESPACES = [
  ...["office", "text", "table", "style", "meta", "presentation"].map(
    (name) => `xmlns:${name}="${OASIS}:${name}:1.0"`,
  ),
  `xmlns:draw="${OASIS}:drawing:1.0" xmlns:number="${OASIS}:datastyle:1.0" xmlns:of="${OASIS}:of:1.2"`,
  `xmlns:fo="${OASIS}:xsl-fo-compatible:1.0" xmlns:svg="${OASIS}:svg-compatible:1.0"`,
  'xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:dc="http://purl.org/dc/elements/1.1/"',
  'xmlns:officeooo="http://openoffice.org/2009/office"',
].join(" ");

/** An OpenDocument file. `kind` is "text", "spreadsheet" or "presentation", and `body` is raw XML. */
export function openDocument(
  kind,
  body,
  { automaticStyles = "", styles = "", masterStyles = "", parts = {} } = {},
) {
  const mediaType = `application/vnd.oasis.opendocument.${kind}`;
  const files = {
    "content.xml": odfXml(
      "document-content",
      `<office:automatic-styles>${automaticStyles}</office:automatic-styles><office:body><office:${kind}>${body}</office:${kind}></office:body>`,
    ),
    "styles.xml": odfXml(
      "document-styles",
      `<office:styles>${styles}</office:styles><office:master-styles>${masterStyles}</office:master-styles>`,
    ),
    ...parts,
  };
  const entry = (path, type) =>
    `<manifest:file-entry manifest:full-path="${path}" manifest:media-type="${type}"/>`;
  const entries = Object.keys(files).map((name) =>
    entry(name, name.endsWith(".png") ? "image/png" : "text/xml"),
  );
  return zipOf({
    mimetype: mediaType,
    ...files,
    "META-INF/manifest.xml":
      `${XML_HEADER}<manifest:manifest xmlns:manifest="${OASIS}:manifest:1.0" manifest:version="1.2">` +
      `${entry("/", mediaType)}${entries.join("")}</manifest:manifest>`,
  });
}

export function odfXml(root, content) {
  return `${XML_HEADER}<office:${root} ${NAMESPACES} office:version="1.2">${content}</office:${root}>`;
}

export function textStyle(name, properties) {
  return `<style:style style:name="${name}" style:family="text"><style:text-properties ${properties}/></style:style>`;
}

/** A Writer document. A block is raw XML, or text in which `# ` starts a heading and `**` marks bold. */
export function odt(blocks, options = {}) {
  return openDocument("text", blocks.map(odfParagraph).join(""), withBold(options));
}

/** An Impress presentation. A slide is `{ name, title, body, shapes, notes }`, as for `pptx`. */
export function odp(slides, options = {}) {
  const frame = (role, y, paragraphs) =>
    `<draw:frame presentation:class="${role}" svg:x="1cm" svg:y="${y}cm" svg:width="20cm" svg:height="3cm">` +
    `<draw:text-box>${paragraphs.map(odfParagraph).join("")}</draw:text-box></draw:frame>`;
  const pages = slides.map(({ name, title, body, shapes = "", notes }, index) => {
    const notesPage = notes ? `<presentation:notes>${frame("notes", 9, [notes])}</presentation:notes>` : "";
    const content = (title ? frame("title", 1, [title]) : "") + (body ? frame("subtitle", 5, body) : "");
    return `<draw:page draw:name="${name ?? `page${index + 1}`}">${content}${shapes}${notesPage}</draw:page>`;
  });
  return openDocument("presentation", pages.join(""), withBold(options));
}

export function odfParagraph(text) {
  if (/^<\w+:/.test(text)) return text;
  const span = (piece, index) =>
    index % 2 ? `<text:span text:style-name="T1">${escapeXml(piece)}</text:span>` : escapeXml(piece);
  const content = text.replace(/^# /, "").split("**").map(span).join("");
  return text.startsWith("# ")
    ? `<text:h text:outline-level="1">${content}</text:h>`
    : `<text:p>${content}</text:p>`;
}

export function odfTable(rows, name = "Table1") {
  const cell = (text) => `<table:table-cell>${odfParagraph(text)}</table:table-cell>`;
  const content = rows.map((row) => `<table:table-row>${row.map(cell).join("")}</table:table-row>`).join("");
  const columns = `<table:table-column table:number-columns-repeated="${rows[0].length}"/>`;
  return `<table:table table:name="${name}">${columns}${content}</table:table>`;
}

export function odfPicture(path) {
  const frame = '<draw:frame text:anchor-type="as-char" svg:width="1cm" svg:height="1cm">';
  return `<text:p>${frame}<draw:image xlink:href="${path}"/></draw:frame></text:p>`;
}

function withBold(options) {
  return { automaticStyles: textStyle("T1", 'fo:font-weight="bold"'), ...options };
}
