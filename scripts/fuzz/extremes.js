// Small files that stand for something enormous. Each is made from two texts, like those in documents.js.
import { docx, paragraph, table } from "../samples/docx.js";
import { epub } from "../samples/epub.js";
import { odfTable, odp, odt } from "../samples/odf.js";
import { ods, odsCell, odsRow } from "../samples/ods.js";
import { pptx } from "../samples/pptx.js";
import { zipOf } from "../samples/raw-zip.js";
import { sheetXml, xlsx } from "../samples/xlsx.js";
import { versionsOf } from "./documents.js";
import { checkDiff, checkMerge, checkShow, checkTidy } from "./properties.js";

const HUGE = 2_000_000_000;
const ALL = "A1:XFD1048576";
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const nested = (open, close, text, depth) => open.repeat(depth) + text + close.repeat(depth);
const repeated = (what, count = HUGE) => `table:number-${what}="${count}"`;
const textCell = (attributes, text) => odsCell(attributes, `<text:p>${text}</text:p>`);
const inline = (address, text) => `<c r="${address}" t="inlineStr"><is><t>${text}</t></is></c>`;
const spaces = (count) => `<text:s text:c="${count}"/>`;
const noteLink = (id) => `<w:r><w:footnoteReference w:id="${id}"/></w:r>`;
const ENTITIES = `<!DOCTYPE a [<!ENTITY e0 "ha">${times(30, (n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`)}]>`;

function sheet(rows, after = "", parts = {}) {
  const data = sheetXml("worksheet", `<sheetData>${rows}</sheetData>${after}`);
  return xlsx(
    { A: [] },
    { parts: { "xl/worksheets/sheet1.xml": { type: "spreadsheetml.worksheet", data }, ...parts } },
  );
}

function wordStyles(count, parentOf) {
  const style = (n) =>
    `<w:style w:type="paragraph" w:styleId="s${n}"><w:name w:val="s${n}"/><w:basedOn w:val="s${parentOf(n)}"/>` +
    `<w:next w:val="s${parentOf(n)}"/><w:link w:val="s${parentOf(n)}"/></w:style>`;
  const styled = (n) => `<w:p><w:pPr><w:pStyle w:val="s${n}"/></w:pPr><w:r><w:t>${n}</w:t></w:r></w:p>`;
  return (a, b) => docx([a, times(count, styled), b], { styles: times(count, style) });
}

function odfStyles(count, parentOf) {
  const links = (n) =>
    ["parent", "next", "list", "data"].map((kind) => `style:${kind}-style-name="P${parentOf(n)}"`);
  const style = (n) => `<style:style style:name="P${n}" style:family="paragraph" ${links(n).join(" ")}/>`;
  const styled = (n) => `<text:p text:style-name="P${n}">${n}</text:p>`;
  return (a, b) => odt([a, times(count, styled), b], { automaticStyles: times(count, style) });
}

function linkedParts(count, nextOf) {
  const part = (n) => {
    const link = ["chart", `p${nextOf(n)}.xml`];
    const data =
      '<a xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><b r:id="x"/><b r:id="y"/></a>';
    return [`word/p${n}.xml`, { data, links: { x: link, y: link } }];
  };
  const parts = Object.fromEntries(Array.from({ length: count }, (_, n) => part(n)));
  const user = (text) => `<w:p><w:r><w:t>${text}</w:t><w:object r:id="p"/></w:r></w:p>`;
  return (a, b) => docx([a, "Middle", user(b)], { links: { p: ["chart", "p0.xml"] }, parts });
}

function notes(count, nextOf) {
  const note = (n) =>
    `<w:footnote w:id="${n + 1}"><w:p>${noteLink(nextOf(n) + 1).repeat(2)}</w:p></w:footnote>`;
  const user = (text) => `<w:p><w:r><w:t>${text}</w:t></w:r>${noteLink(1)}</w:p>`;
  return (a, b) => docx([a, "Middle", user(b)], { inner: { footnotes: times(count, note) } });
}

export const EXTREMES = {
  entities: (a, b) =>
    docx([], {
      parts: {
        "word/document.xml": {
          type: "wordprocessingml.document.main",
          data: `${ENTITIES}<a>${a}&e30;${b}</a>`,
        },
      },
    }),
  "entities in a zip": (a, b) => zipOf({ "a.xml": `${ENTITIES}<a>\n${a}\n&e30;\n\n${b}</a>` }),
  "deep XML": (a, b) => docx([a, nested("<w:sdt>", "</w:sdt>", paragraph(b), 100_000)]),
  "deep tables": (a, b) =>
    docx([a, nested("<w:tbl><w:tr><w:tc>", "</w:tc></w:tr></w:tbl>", paragraph(b), 80)]),
  "deep lists": (a, b) =>
    odt([
      a,
      nested("<text:list><text:list-item>", "</text:list-item></text:list>", `<text:p>${b}</text:p>`, 120),
    ]),
  "deep groups": (a, b) =>
    pptx([{ title: a }, { title: b, shapes: nested("<p:grpSp>", "</p:grpSp>", "", 240) }]),
  "deep chapter": (a, b) => epub({ "a.xhtml": a, "b.xhtml": nested("<div>", "</div>", b, 100_000) }),
  "deep zips": (a, b) => Array.from({ length: 50 }).reduce((zip) => zipOf({ "a.zip": zip }), zipOf({ a, b })),
  "deep formula": (a, b) => xlsx({ A: [[a], [`=${nested("SUM(", ")", "A1", 50_000)}`], [b]] }),
  "ods rows": (a, b) => ods({ A: [[a], odsRow([b], repeated("rows-repeated"))] }),
  "ods columns": (a, b) => ods({ A: [[a], [textCell(repeated("columns-repeated"), b)]] }),
  "ods full grid": (a, b) =>
    ods({
      A: [[a], odsRow([textCell(repeated("columns-repeated", 16_384), b)], repeated("rows-repeated", 1e6))],
    }),
  "ods formulas": (a, b) =>
    ods({
      A: [
        [a],
        odsRow(
          [odsCell(`table:formula="of:=[.A1]" ${repeated("columns-repeated", 16_000)}`)],
          repeated("rows-repeated", 1e6),
        ),
        [b],
      ],
    }),
  "ods growing": (a, b) => ods({ A: [[a], odsRow([1], repeated("rows-repeated", b.length * 1e8)), [b]] }),
  "ods spans": (a, b) =>
    ods({ A: [[a], [textCell(`${repeated("columns-spanned")} ${repeated("rows-spanned")}`, b)]] }),
  "ods spaces": (a, b) => ods({ A: [[a], [textCell("", b + spaces(HUGE))]] }),
  "odt spaces": (a, b) => odt([a, `<text:p>${b}${spaces(HUGE)}</text:p>`]),
  "odp spaces": (a, b) => odp([{ title: a }, { title: `<text:p>${b}${spaces(HUGE)}</text:p>` }]),
  "odt endless spaces": (a, b) => odt([a, `<text:p>${b}${`${spaces(1000)}x`.repeat(500_000)}</text:p>`]),
  "odt many spaces": (a, b) => odt([a, `<text:p>${b}${`${spaces(1000)}x`.repeat(5000)}</text:p>`]),
  "odt table": (a, b) =>
    odt([
      a,
      odfTable([[b]])
        .replace("-row>", `-row ${repeated("rows-repeated")}>`)
        .replace("-cell>", `-cell ${repeated("columns-repeated")} ${repeated("columns-spanned")}>`),
    ]),
  "odt level": (a, b) => odt([a, `<text:h text:outline-level="${HUGE}">${b}</text:h>`]),
  "docx level": (a, b) =>
    docx([
      a,
      paragraph(b).replace(
        "<w:p>",
        `<w:p><w:pPr><w:numPr><w:ilvl w:val="${HUGE}"/><w:numId w:val="1"/></w:numPr></w:pPr>`,
      ),
    ]),
  "pptx level": (a, b) =>
    pptx([{ title: a }, { body: [`<a:p><a:pPr lvl="${HUGE}"/><a:r><a:t>${b}</a:t></a:r></a:p>`] }]),
  "docx span": (a, b) =>
    docx([a, table([[b]]).replace("<w:tc>", `<w:tc><w:tcPr><w:gridSpan w:val="${HUGE}"/></w:tcPr>`)]),
  "epub span": (a, b) =>
    epub({ "a.xhtml": `${a}<table><tr><td colspan="${HUGE}" rowspan="${HUGE}">${b}</td></tr></table>` }),
  "xlsx corners": (a, b) =>
    sheet(`<row r="1">${inline("A1", a)}</row><row r="1048576">${inline("XFD1048576", b)}</row>`),
  "xlsx beyond": (a, b) =>
    sheet(`<row r="1">${inline("A1", a)}</row><row r="${HUGE}">${inline(`ZZZZZZ${HUGE}`, b)}</row>`),
  "xlsx sparse": (a, b) =>
    sheet(times(3000, (n) => `<row r="${n * 300 + 1}">${inline(`XFD${n * 300 + 1}`, n ? b + n : a)}</row>`)),
  "xlsx ranges": (a, b) =>
    xlsx({
      A: {
        rows: [[a], [`=SUM(${ALL})`], [b]],
        before: `<dimension ref="${ALL}"/><cols><col min="1" max="${HUGE}" width="${b.length}"/></cols>`,
        after: `<mergeCells><mergeCell ref="${ALL}"/></mergeCells><hyperlinks><hyperlink ref="${ALL}" location="A1"/></hyperlinks>`,
      },
    }),
  "xlsx array": (a, b) =>
    sheet(
      `<row r="1">${inline("A1", a)}${inline("B1", b)}<c r="C1"><f t="array" ref="C1:XFD1048576">A1</f></c></row>`,
    ),
  "xlsx long string": (a, b) =>
    xlsx({ A: [[a], ...Array(1500).fill(Array(20).fill("word ".repeat(6000))), [b]] }),
  "xlsx shared formula": (a, b) =>
    sheet(
      `<row>${inline("A1", a)}${inline("B1", b)}<c><f t="shared" si="0" ref="${ALL}">${"A1+".repeat(2500)}1</f></c></row>` +
        '<row><c><f t="shared" si="0"/></c></row>'.repeat(30_000),
    ),
  "docx style chain": wordStyles(5000, (n) => n + 1),
  "docx style circle": wordStyles(50, (n) => (n + 1) % 50),
  "odt style chain": odfStyles(5000, (n) => n + 1),
  "odt style circle": odfStyles(50, (n) => (n + 1) % 50),
  "note chain": notes(5000, (n) => n + 1),
  "note circle": notes(50, (n) => (n + 1) % 50),
  "note cited often": (a, b) =>
    docx([a, `<w:p>${noteLink(1).repeat(5000)}</w:p>`, b], {
      inner: { footnotes: `<w:footnote w:id="1">${paragraph("a").repeat(1000)}</w:footnote>` },
    }),
  "part chain": linkedParts(500, (n) => n + 1),
  "part circle": linkedParts(50, (n) => (n + 1) % 50),
};

const CHECKS = {
  show: ({ base }) => checkShow(base),
  diff: ({ base, theirs }) => checkDiff(base, theirs),
  merge: checkMerge,
  tidy: ({ base }) => checkTidy(base),
};

/** `{ name, run }` for each file under each command. */
export const EXTREME_CASES = Object.entries(EXTREMES).flatMap(([file, make]) =>
  Object.entries(CHECKS).map(([command, check]) => ({
    name: `${command} of ${file}`,
    run: () => check(versionsOf(make)),
  })),
);
