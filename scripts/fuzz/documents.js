import { docx, picture, table } from "../samples/docx.js";
import { epub } from "../samples/epub.js";
import { odfPicture, odfTable, odp, odt } from "../samples/odf.js";
import { ods, odsCell, odsRow } from "../samples/ods.js";
import { png } from "../samples/png.js";
import { appearing, connector, pptx, shape } from "../samples/pptx.js";
import { zipOf } from "../samples/raw-zip.js";
import { xlsx } from "../samples/xlsx.js";

const CELLS = [
  ["a", "b"],
  ["c", "d"],
];
const MARKED =
  '<w:p><w:bookmarkStart w:id="1" w:name="here"/><w:ins w:id="2" w:author="A"><w:r><w:t>New</w:t></w:r></w:ins>' +
  '<w:bookmarkEnd w:id="1"/><w:r><w:footnoteReference w:id="3"/></w:r></w:p>';

/** Each makes a small document from two texts that lie far enough apart to merge. */
export const DOCUMENTS = {
  docx: (first, last) =>
    docx(["# Title", first, table(CELLS), MARKED, picture("image"), "Some **bold** text", last], {
      inner: { footnotes: '<w:footnote w:id="3"><w:p><w:r><w:t>Note</w:t></w:r></w:p></w:footnote>' },
      links: { image: ["image", "media/a.png"] },
      parts: { "word/media/a.png": { data: png() } },
    }),
  xlsx: (first, last) =>
    xlsx(
      {
        One: {
          rows: [
            [first, 1],
            ...CELLS,
            [
              { value: 2, bold: true, format: "0.0" },
              { formula: "B1*2", value: 2 },
            ],
          ],
          before: '<dimension ref="A1:B4"/><cols><col min="1" max="2" width="9"/></cols>',
          after: '<mergeCells count="1"><mergeCell ref="C1:D2"/></mergeCells>',
        },
        Two: [["=SUM(One!B1:B4)"], [], [last]],
      },
      { names: { Total: "One!$B$4" } },
    ),
  pptx: (first, last) =>
    pptx([
      { title: first, body: ["A **bold** point"], notes: "Notes" },
      { shapes: shape(7, "A", ["a"]) + shape(8, "B", ["b"]) + connector(9, 7, 8), timing: appearing(7) },
      { title: "End", body: [last] },
    ]),
  odt: (first, last) =>
    odt(
      [
        ...["# Title", first, odfTable(CELLS), odfPicture("Pictures/a.png"), "Some **bold** text"],
        '<text:list><text:list-item><text:p>a<text:s text:c="2"/>b</text:p></text:list-item></text:list>',
        last,
      ],
      { parts: { "Pictures/a.png": png() } },
    ),
  ods: (first, last) =>
    ods({
      One: [
        [first, 1, "=[.B1]*2"],
        odsRow([odsCell('table:number-columns-repeated="2"'), 3], 'table:number-rows-repeated="2"'),
        [odsCell('table:number-columns-spanned="2"', "<text:p>a</text:p>"), "<table:covered-table-cell/>"],
        [last],
      ],
    }),
  odp: (first, last) => odp([{ title: first, body: ["A **bold** point"], notes: "Notes" }, { body: [last] }]),
  epub: (first, last) =>
    epub({
      "a.xhtml": `<h1>${first}</h1><ol start="2"><li>a<p>b&nbsp;</p></li></ol>`,
      "b.xhtml": `<table><tr><td colspan="2">a</td></tr></table><p>${last}</p>`,
    }),
  zip: (first, last) => zipOf({ "a.xml": `<a>\n<b c="d">${first}</b>\n<e/>\n<f/>\n<b>${last}</b>\n</a>` }),
};

/** A base and two edits of it. */
export function versionsOf(make) {
  return {
    base: make("first", "last"),
    ours: make("our first", "last"),
    theirs: make("first", "their last"),
  };
}
