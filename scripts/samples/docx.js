import { escapeXml, officePackage, RELATIONSHIPS, XML_HEADER } from "./opc.js";

export const WORD_NAMESPACES = [
  'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"',
  `xmlns:r="${RELATIONSHIPS}"`,
  'xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"',
  'xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"',
  'xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture"',
  'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"',
].join(" ");

const HEADING_STYLE =
  '<w:style w:type="paragraph" w:styleId="Heading1"><w:name w:val="heading 1"/>' +
  '<w:pPr><w:outlineLvl w:val="0"/></w:pPr><w:rPr><w:b/><w:sz w:val="32"/></w:rPr></w:style>';

/**
 * A Word document. A block is raw XML, or text in which `# ` starts a heading and `**` marks bold.
 * `inner` gives the content of further parts by root element, such as `{ footnotes: "<w:footnote…" }`.
 */
export function docx(blocks, { styles = "", inner = {}, links = {}, parts = {} } = {}) {
  const extras = Object.entries({ styles: HEADING_STYLE + styles, ...inner });
  const kindOf = (root) => ({ hdr: "header", ftr: "footer" })[root] ?? root;
  const extraParts = extras.map(([root, content]) => [
    `word/${kindOf(root)}.xml`,
    { type: `wordprocessingml.${kindOf(root)}`, data: wordXml(root, content) },
  ]);
  const extraLinks = extras.map(([root]) => [kindOf(root), [kindOf(root), `${kindOf(root)}.xml`]]);
  return officePackage({
    "word/document.xml": {
      type: "wordprocessingml.document.main",
      data: wordXml("document", `<w:body>${blocks.map(paragraph).join("")}</w:body>`),
      links: { ...Object.fromEntries(extraLinks), ...links },
    },
    ...Object.fromEntries(extraParts),
    ...parts,
  });
}

export function paragraph(text) {
  if (text.startsWith("<w:")) return text;
  const style = text.startsWith("# ") ? '<w:pPr><w:pStyle w:val="Heading1"/></w:pPr>' : "";
  const pieces = text.replace(/^# /, "").split("**");
  return `<w:p>${style}${pieces.map((piece, index) => run(piece, index % 2 ? "<w:b/>" : "")).join("")}</w:p>`;
}

export function run(text, properties = "") {
  const space = text === text.trim() ? "" : ' xml:space="preserve"';
  return (
    text && `<w:r>${properties && `<w:rPr>${properties}</w:rPr>`}<w:t${space}>${escapeXml(text)}</w:t></w:r>`
  );
}

export function table(rows) {
  const cell = (text) => `<w:tc>${paragraph(text)}</w:tc>`;
  const grid = `<w:tblPr/><w:tblGrid>${'<w:gridCol w:w="2000"/>'.repeat(rows[0].length)}</w:tblGrid>`;
  return `<w:tbl>${grid}${rows.map((row) => `<w:tr>${row.map(cell).join("")}</w:tr>`).join("")}</w:tbl>`;
}

export function picture(link, id = 1) {
  const size = 'cx="500000" cy="500000"';
  return (
    `<w:p><w:r><w:drawing><wp:inline><wp:extent ${size}/><wp:docPr id="${id}" name="Picture"/><a:graphic>` +
    '<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>' +
    '<pic:nvPicPr><pic:cNvPr id="0" name="Picture"/><pic:cNvPicPr/></pic:nvPicPr>' +
    `<pic:blipFill><a:blip r:embed="${link}"/></pic:blipFill><pic:spPr><a:xfrm><a:ext ${size}/></a:xfrm></pic:spPr>` +
    "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r></w:p>"
  );
}

function wordXml(root, content) {
  return `${XML_HEADER}<w:${root} ${WORD_NAMESPACES}>${content}</w:${root}>`;
}
